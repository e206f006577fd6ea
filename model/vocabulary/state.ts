// The abstract state between two steps: all that decides a kernel's future, and nothing about how it is stored.
// Objects are listed in the order declared, and queues oldest first. The optional keys belong to other rules than
// TERMES's, and each is absent when it would be 0, false or empty.

import type { LineLevel, Result } from './observation.js';

export type WaitKind = 'sleep' | 'semaphore' | 'mailbox' | 'connection' | 'position';

export interface Wait {
  readonly kind: WaitKind;
  /** The semaphore, mailbox or exchange; null for a sleep. */
  readonly object: string | null;
  /** Asked of a semaphore; null for every other kind. */
  readonly units: number | null;
  /** The clock value that ends the wait; null if there is no limit. */
  readonly deadline: number | null;
}

export function describeWait({ kind, object }: Pick<Wait, 'kind' | 'object'>): string {
  if (kind === 'sleep') return 'sleeps';
  if (kind === 'connection') return `waits to connect to ${object}`;
  return kind === 'position' ? `waits for a position of ${object}` : `waits on ${object}`;
}

/** A receive whose wait has ended with nothing promised. Its task tries again when it next runs. */
export interface Retry extends Wait {
  /** Whether the deadline has come. The task is not among the `timers`, but the clock still sets this. */
  readonly due: boolean;
  /** Whether it may give `timeout` without trying: its deadline ended the wait, and `tieBreak` is `free`. */
  readonly mayGiveUp: boolean;
}

/** For how many ticks `task` has run while `over`, of the same class, was ready. */
export interface Lead {
  readonly task: string;
  readonly over: string;
  readonly ticks: number;
}

export interface TaskState {
  readonly name: string;
  readonly priority: number;
  readonly suspended: boolean;
  readonly wait: Wait | null;
  /** What the task will see when it next runs: set when its wait ends, or when it loses the CPU in a call. */
  readonly result: Result | null;
  /** Under `secondSuspend: nests`, how many suspensions it has beyond the first. */
  readonly nested?: number;
  /** With this or the next, `wait` and `result` are null. */
  readonly retry?: Retry;
  /** Under `mailboxGrant: reserve`, the mailbox from which it will take a segment when it next runs. */
  readonly reservation?: string;
}

export interface SemaphoreState {
  readonly name: string;
  readonly count: number;
  readonly waiters: readonly string[];
}

export interface MailboxState {
  readonly name: string;
  readonly segments: readonly string[];
  readonly waiters: readonly string[];
  /** How many of the segments are kept for tasks that have a `reservation`. */
  readonly reserved?: number;
}

export type Flow = 'open' | 'braked' | 'stopped';

export interface ExchangeState {
  readonly name: string;
  readonly connected: string | null;
  /** Tasks waiting to connect. */
  readonly waiters: readonly string[];
  readonly filled: number;
  readonly held: number;
  readonly gate: boolean;
  readonly flow: Flow;
  /** The level last given to the user's routines; `off` at boot. */
  readonly line: LineLevel;
}

export interface KernelState {
  readonly clock: number;
  /** The row of the scheduler table that the next dispatch reads. */
  readonly cursor: number;
  readonly running: string | null;
  /** One chain per priority class. */
  readonly ready: readonly (readonly string[])[];
  /** Every task with a deadline, in the order in which they would expire, whatever chain holds them. */
  readonly timers: readonly string[];
  readonly tasks: readonly TaskState[];
  readonly semaphores: readonly SemaphoreState[];
  readonly mailboxes: readonly MailboxState[];
  readonly exchanges: readonly ExchangeState[];
  /** Only under `tieBreak: free` with slicing: the leads above 0, by `task` and then by `over`, each as declared. */
  readonly leads?: readonly Lead[];
  /** Only under `tieBreak: free` without slicing: the running task may yield at the end of a tick. */
  readonly mayYield?: true;
}
