// Steps a kernel or a recorded trace for a playback. What it throws is recorded as the outcome of that step.

import {
  type ExecutedLine,
  InputError,
  type Kernel,
  KernelFault,
  type KernelInstance,
  type KernelState,
  type NucleusCoverage,
  type Observation,
  type Step,
  type System,
} from '../../../model/vocabulary/index.js';
import { recordedKernel } from '../lockstep/trace.js';
import type { SourceLine } from './result.js';

/** An adapter's answer or a file's own trace. `fault` says why it stops short, if it does. */
interface Recording {
  readonly name: string;
  readonly trace: readonly Observation[];
  readonly fault?: string;
  /** An empty trace then means a fault in the first step, and not that there is no trace. */
  readonly failsAtOnce?: boolean;
}

export type Player = Kernel | Recording;

export interface Outcome {
  readonly observation?: Observation;
  readonly state?: KernelState;
  readonly fault?: string;
  readonly lines?: LinesRun;
}

export interface RunningKernel {
  readonly name: string;
  readonly boot: Outcome;
  /** Null once it has faulted. */
  take(step: Step): Outcome | null;
}

export function kernelOf(player: Player): Kernel {
  return 'trace' in player ? recordedKernel(player.name, player.trace, player.fault) : player;
}

export function startPlayer(player: Player, system: System): RunningKernel {
  const { name } = player;
  const kernel = kernelOf(player);
  let instance: KernelInstance | undefined;
  const boot = attempt((): Outcome => {
    instance = kernel.boot(system);
    return { state: instance.state?.() };
  });
  const linesRun = instance && lineReader(kernel, instance);
  let faulted = boot.fault !== undefined;
  const take = (step: Step): Outcome | null => {
    if (faulted) return null;
    const outcome = attempt((): Outcome => ({ observation: instance?.step(step), state: instance?.state?.() }));
    faulted = outcome.fault !== undefined;
    return { ...outcome, lines: linesRun?.() };
  };
  return { name, boot, take };
}

function attempt(run: () => Outcome): Outcome {
  try {
    return run();
  } catch (error) {
    if (error instanceof InputError) throw error;
    return { fault: error instanceof KernelFault ? error.message : `threw ${String(error)}` };
  }
}

/** Each line with how often it ran, in the order first reached. */
export type LinesRun = ReadonlyMap<SourceLine, number>;

interface ListedKernel extends Kernel {
  coverage(): NucleusCoverage;
}

interface TracedInstance extends KernelInstance {
  executed(): readonly ExecutedLine[];
}

/** A reader of the source lines of the instance's last step, for a kernel that can tell. */
function lineReader(kernel: Kernel, instance: KernelInstance): (() => LinesRun) | undefined {
  if (!('executed' in instance && 'coverage' in kernel)) return undefined;
  const { sources } = (kernel as ListedKernel).coverage();
  const listings = new Map(Object.keys(sources).map((file) => [file, listingOf(file, sources[file])]));
  return (): LinesRun => {
    const runs = new Map<ExecutedLine, number>();
    for (const instruction of (instance as TracedInstance).executed()) {
      runs.set(instruction, (runs.get(instruction) ?? 0) + 1);
    }
    // A macro's line ran as often as the busiest of its instructions.
    const lines = new Map<SourceLine, number>();
    for (const [{ file, line }, times] of runs) {
      const source = (listings.get(file) as SourceLine[])[line - 1];
      lines.set(source, Math.max(times, lines.get(source) ?? 0));
    }
    return lines;
  };
}

function listingOf(file: string, source: string): SourceLine[] {
  let label = '';
  return source.split(/\r?\n/).map((text, index) => {
    label = /^\s*([\w?@$]+):/.exec(text)?.[1] ?? label;
    return { file, line: index + 1, text, label };
  });
}
