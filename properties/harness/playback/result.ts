// A scenario as the kernels ran it: what the viewer shows and what an ITF trace is made from.
// States are kept as changes, so that 255 tasks and a long scenario still make a small page.

import type { ExecutedLine, KernelState, Observation, Step, System } from '../../../model/vocabulary/index.js';

export type Path = readonly (string | number)[];

/** Sets the value at a path, or moves a queue on: `drop` names leave its head and `append` joins its tail. */
export type Change =
  | { readonly at: Path; readonly to: unknown }
  | { readonly at: Path; readonly drop: number; readonly append: readonly string[] };

/** One kernel's part in a step. The first kernel's is given in full, the others' as far as they depart from it. */
export interface Turn {
  readonly observation?: Observation;
  /** For the first kernel, from its state before the step; for the others, from the first kernel's after it. */
  readonly changes?: readonly Change[];
  /** Why the kernel could not finish the step. It takes no later one. */
  readonly fault?: string;
  /** An index into the chunk's `routes`. */
  readonly route?: number;
}

export interface Frame {
  /** Null for the boot, which is frame 0. */
  readonly step: Step | null;
  /** Null for a kernel that faulted earlier. */
  readonly turns: readonly (Turn | null)[];
  /** An index into the chunk's `transitions`. */
  readonly taken?: number;
}

/** A transition of the model, and the name of the object that took it. The scheduler and the clock have an empty one. */
export type Taken = readonly [id: string, object: string, times?: number];

/** A stretch of frames that can be shown without those before it. */
export interface Chunk {
  /** The number of its first frame. */
  readonly first: number;
  /** The first kernel's state before that frame. */
  readonly start: KernelState;
  readonly frames: readonly Frame[];
  readonly routes: readonly Route[];
  /** Each distinct list of the transitions of a step. The first release kept none. */
  readonly transitions?: readonly (readonly Taken[])[];
}

export interface SourceLine extends ExecutedLine {
  /** The nearest label at or above it. */
  readonly label: string;
}

/** The lines run in a step, in the order first reached, as stretches of `Playback.lines` that ran equally often. */
export type Route = readonly (readonly [first: number, count: number, times: number])[];

export interface Playback {
  readonly system: System;
  /** The steps of the whole scenario; the chunks may start later and end sooner. */
  readonly length: number;
  readonly kernels: readonly { readonly name: string; readonly hasState: boolean }[];
  /** The chunks, under the key that stored playbacks use. */
  readonly reels: readonly Chunk[];
  /** The first frame in which the kernels differ or one of them faults. */
  readonly firstDifference: number | null;
  readonly lines: readonly SourceLine[];
  /** In a race, the order in which the model takes the step and its interrupts. */
  readonly serialOrder?: readonly Step[];
}
