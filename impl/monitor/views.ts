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
