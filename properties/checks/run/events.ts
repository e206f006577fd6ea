// What is seen of a run from outside the nucleus.
//
// A run is cut into episodes. One ends whenever the nucleus is at rest: a task goes on, or the CPU idles. Only the task
// that ran at its start can be in a call, so an episode holds at most one, with any number of interrupts.

import type { Return, Sign, TaskCall, Tick } from '../../../model/vocabulary/index.js';

/** The nucleus's call of an enable or disable routine. */
export interface LineChange {
  readonly routine: number;
  readonly level: number;
}

export interface Call {
  readonly task: string;
  readonly step: TaskCall;
  /** The T-state of its entry, and the address of the instruction that made it. */
  readonly began: number;
  readonly site: number;
  /** PC and SP as they must be after it. */
  readonly returnTo: number;
  readonly stackAfter: number;
  /** The line routines that it called in the present episode. */
  lineChanges: LineChange[];
  /**
   * A task can be preempted inside a call, before or after it takes effect. If the call changes nothing, the state
   * does not tell which. This then stays true, although `allowed` has a result.
   */
  mayBeUnmade: boolean;
  /** The results that the model has given it. The task is owed one of them, if the call has been made. */
  allowed: Return[];
  waited: boolean;
  returned: number | null;
}

export interface Interrupt {
  readonly step: Tick | Sign;
  /** What IT$SIGN returned. */
  status: number | null;
  readonly lineChanges: LineChange[];
}

export interface Episode {
  readonly call: Call | null;
  /** In the order in which they most likely took effect. */
  readonly interrupts: readonly Interrupt[];
  /** Who has the CPU at its end. */
  readonly running: string | null;
}

/** Told of a checked run's events as they happen. `cycle` is the T-state. */
export interface RunObserver {
  called?(call: Readonly<Call>): void;
  /** After the model has accepted `call.returned`. */
  returned?(call: Readonly<Call>, cycle: number): void;
  /** Another task has the CPU, or none. */
  switched?(task: string | null, cycle: number): void;
  /** A tick was taken, or IT$SIGN has returned. */
  interrupted?(interrupt: Readonly<Interrupt>, cycle: number): void;
  /** The nucleus has come to rest, and the model has accepted the episode. */
  rested?(episode: Episode, cycle: number): void;
}
