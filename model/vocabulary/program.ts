// What a system file says about how its tasks and interrupt sources behave, for `explore`.

import type { Status } from './observation.js';
import type { TaskCall } from './step.js';

/** An MB$SEND that names no segment sends the one that its task received last. */
export type ProgramCall = TaskCall | { readonly op: 'MB$SEND'; readonly mailbox: string };

export interface Instruction {
  readonly call: ProgramCall;
  /** The index of the next instruction, for the statuses that branch. */
  readonly on: Readonly<Partial<Record<Status, number>>>;
  /** The index of the next instruction for every other status. */
  readonly next: number;
  /** A critical section that the task is in while this is its next call: no two tasks may be in the same one. */
  readonly inside?: string;
}

/** An endless loop of at least one call, which starts at index 0. */
export type Program = readonly Instruction[];

/** Its lists run parallel to those of the `System` that it comes with. */
export interface Design {
  /** Null for a task that has no program. */
  readonly programs: readonly (Program | null)[];
  /** For each exchange, how many signals its source may still send once the line has fallen from `on`. */
  readonly signalsAfterBrake: readonly number[];
}
