// What the monitor shows of a target, as plain JSON.

import type { Flow, Wait } from '../../model/vocabulary/index.js';

export interface TaskView {
  readonly name: string;
  /** When it was read. */
  readonly clock: number;
  readonly running: boolean;
  readonly suspended: boolean;
  readonly priority: number;
  readonly wait: Wait | null;
}

export type Registers = Readonly<Record<'a' | 'flags' | 'bc' | 'de' | 'hl' | 'sp' | 'pc', number>>;

export interface TaskDetails extends TaskView {
  readonly token: number;
  readonly registers: Registers;
  /** Whether it has given up the CPU in a call. Then only SP and PC mean anything. */
  readonly inCall: boolean;
  /** Where it will go on, as `BOSS+12`: after that call, or else at PC. */
  readonly place: string;
}

interface Named {
  readonly name: string;
  readonly token: number;
}

interface Awaited extends Named {
  /** In the order of the queue. */
  readonly waiters: readonly string[];
}

export interface MailboxView extends Awaited {
  readonly kind: 'mailbox';
  readonly segments: readonly string[];
}

export interface ExchangeView extends Awaited {
  readonly kind: 'exchange';
  readonly connected: string | null;
  readonly free: number;
  readonly filled: number;
  readonly held: number;
  readonly gate: boolean;
  readonly flow: Flow;
}

export type ObjectView =
  | (Awaited & { readonly kind: 'semaphore'; readonly count: number })
  | MailboxView
  | (Named & { readonly kind: 'segment'; readonly mailbox: string | null })
  | ExchangeView;

export interface CommandHelp {
  readonly usage: string;
  readonly summary: string;
}

/** The target's clock when a reading began, and when it ended. */
export type Clocks = readonly [first: number, last: number];

export type Answer =
  | { readonly kind: 'run'; readonly ticks: number; readonly clock: number }
  | { readonly kind: 'tasks'; readonly tasks: readonly TaskView[]; readonly clocks: Clocks }
  | { readonly kind: 'task'; readonly task: TaskDetails }
  | { readonly kind: 'objects'; readonly objects: readonly ObjectView[]; readonly clocks: Clocks }
  /** After `set`, as read back. */
  | { readonly kind: 'memory'; readonly address: number; readonly bytes: readonly number[] }
  | { readonly kind: 'suspend' | 'resume'; readonly task: string; readonly changed: boolean }
  | { readonly kind: 'help'; readonly commands: readonly CommandHelp[] }
  | { readonly kind: 'error'; readonly reason: string; readonly remedy: string };

/** A session of `termes monitor`. */
export interface MonitorResult {
  readonly formatVersion: 1;
  /** A command that fails does not fail the session: its answer is an error. */
  readonly ok: true;
  readonly commands: readonly { readonly command: string; readonly answer: Answer }[];
  /** The start of what the program printed. */
  readonly output: string;
}
