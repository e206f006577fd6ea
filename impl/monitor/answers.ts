import type { ObjectView, TaskDetails, TaskView } from './views.js';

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
