// Turns a playback's changes back into whole states, for the viewer and for ITF traces.

import type { KernelState, Observation, Step } from '../../model/vocabulary/index.js';
import type { Change, Chunk, Frame, Path, Playback, Route, Taken } from '../../properties/harness/playback/result.js';

/** What one kernel did in a step. A kernel that faulted earlier has a name and nothing else. */
export interface KernelView {
  readonly name: string;
  readonly observation?: Observation;
  readonly state?: KernelState;
  readonly fault?: string;
  readonly route?: Route;
}

export interface Moment {
  readonly number: number;
  readonly step: Step | null;
  /** The first kernel's state before and after the step; the two are the same if it faulted. */
  readonly before: KernelState;
  readonly after: KernelState;
  readonly kernels: readonly KernelView[];
  /** What the step changed in the first kernel. */
  readonly changed: readonly Path[];
  /** Where some kernel's state departs from the first's. */
  readonly disputed: readonly Path[];
  /** For each kernel, whether its state is among those. */
  readonly departed: readonly boolean[];
  /** Absent from a playback of the first release. */
  readonly taken?: readonly Taken[];
}

export function frameRange({ reels }: Playback): { readonly first: number; readonly last: number } {
  const final = reels[reels.length - 1];
  return { first: reels[0].first, last: final.first + final.frames.length - 1 };
}

export function* moments(playback: Playback, first: number, last: number): Generator<Moment> {
  for (const chunk of playback.reels) {
    if (chunk.first + chunk.frames.length <= first) continue;
    let before = chunk.start;
    for (const [offset, frame] of chunk.frames.entries()) {
      const number = chunk.first + offset;
      if (number > last) return;
      const after = applyChanges(before, frame.turns[0]?.changes);
      const [changed, ...disputed] = frame.turns.map((turn) => (turn?.changes ?? []).map((change) => change.at));
      if (number >= first) {
        const kernels = kernelViews(playback, chunk, frame, after);
        const departed = [false, ...disputed.map((paths) => paths.length > 0)];
        const taken = chunk.transitions?.[frame.taken ?? -1];
        yield { number, step: frame.step, before, after, kernels, changed, disputed: disputed.flat(), departed, taken };
      }
      before = after;
    }
  }
}

function kernelViews(playback: Playback, chunk: Chunk, { turns }: Frame, leading: KernelState): KernelView[] {
  return playback.kernels.map(({ name, hasState }, index): KernelView => {
    const turn = turns[index];
    if (!turn) return { name };
    const route = turn.route === undefined ? undefined : chunk.routes[turn.route];
    if (turn.fault !== undefined) return { name, route, fault: turn.fault };
    const state = hasState ? applyChanges(leading, index === 0 ? [] : turn.changes) : undefined;
    return { name, route, state, observation: turn.observation ?? turns[0]?.observation };
  });
}

function applyChanges(state: KernelState, changes: readonly Change[] = []): KernelState {
  return changes.reduce((changed, change) => applyAt(changed, change, 0) as KernelState, state);
}

function applyAt(value: unknown, change: Change, depth: number): unknown {
  if (depth === change.at.length) {
    return 'to' in change ? change.to : [...(value as string[]).slice(change.drop), ...change.append];
  }
  const key = change.at[depth];
  const part = applyAt(valueAt(value, [key]), change, depth + 1);
  return Array.isArray(value) ? value.with(key as number, part) : { ...(value as object), [key]: part };
}

export function valueAt(value: unknown, path: Path): unknown {
  return path.reduce((inner, key) => (inner as Record<string | number, unknown> | undefined)?.[key], value);
}
