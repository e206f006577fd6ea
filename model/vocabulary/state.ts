// The abstract state between two steps: all that decides a kernel's future, and nothing about how it is stored.
// Objects are listed in the order declared, and queues oldest first.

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

export interface TaskState {
  readonly name: string;
  readonly priority: number;
  readonly suspended: boolean;
  readonly wait: Wait | null;
  /** What the task will see when it next runs: set when its wait ends, or to `ok` when it suspends itself. */
  readonly result: Result | null;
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
}
