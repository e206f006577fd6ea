import type { Wait } from '../../../model/vocabulary/index.js';

export type Ending =
  /** The ticks asked for have run. */
  | 'ticks'
  /** No task can ever run again, and it is no deadlock: see `Usage.tasks`. */
  | 'finished'
  /** The program halted the CPU, and nothing can wake it. */
  | 'halted'
  /** Ticks were asked for, but the program has stopped the timer. */
  | 'timer-stopped'
  /** The host ended the run. */
  | 'stopped'
  | 'problem';

type Misuse =
  | 'wrong-token'
  | 'call-from-routine'
  | 'sign-outside-routine'
  | 'interrupts-enabled'
  | 'stack-overrun'
  | 'stack-left'
  | 'task-returned'
  | 'deadlock'
  | 'lost-tick'
  | 'bad-write'
  | 'wild-jump'
  | 'interrupt-storm';

export interface Place {
  readonly address: number;
  /** The nearest label before it, as `BOSS+12`. */
  readonly symbol?: string;
  readonly file?: string;
  readonly line?: number;
  /** In place of a line, for compiled code: the statement's number in the compiler's listing. */
  readonly statement?: number;
}

export interface Problem {
  /** `nucleus-fault` is the nucleus's; every other kind is the program's. */
  readonly kind: Misuse | 'nucleus-fault';
  readonly message: string;
  /** Null if no task was running. */
  readonly task: string | null;
  readonly place: Place;
  /** For a deadlock, each task in it. */
  readonly involved?: readonly { readonly task: string; readonly message: string; readonly place: Place }[];
}

export interface StackUse {
  /** The high-water mark in bytes, with what the nucleus and interrupts put there. */
  readonly used: number;
  readonly size: number;
}

export interface TaskUse {
  readonly name: string;
  /** T-states in its own code. */
  readonly cycles: number;
  readonly stack: StackUse;
  readonly calls: number;
  /** Calls in which it had to wait, and the T-states from call to return (or to the end of the run) in those. */
  readonly waits: number;
  readonly waitCycles: number;
  readonly longestWaitCycles: number;
  /** At the end of the run. */
  readonly suspended: boolean;
  readonly wait: Wait | null;
}

/** What only a checked run knows. */
export interface Usage {
  readonly calls: number;
  readonly signals: number;
  /** How often a call, a tick or a signal overlapped another. */
  readonly overlaps: number;
  readonly tasks: readonly TaskUse[];
  /** With the tasks' own, these T-states add up to the run's. `routines` are the IT, enable and disable routines. */
  readonly cycles: { readonly nucleus: number; readonly routines: number; readonly idle: number };
  readonly systemStack: StackUse;
}

export interface RunResult {
  readonly formatVersion: 1;
  readonly ok: boolean;
  /** Whether it was checked against the model, which needs the description that `build` writes. */
  readonly checked: boolean;
  readonly ending: Ending;
  readonly ticks: number;
  readonly cycles: number;
  /** On the board's clock. */
  readonly seconds: number;
  readonly instructions: number;
  readonly problem?: Problem;
  readonly usage?: Usage;
}
