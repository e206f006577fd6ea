import type { StateValue } from 'xstate';
import type { Message, Request } from '../machines/messages.js';

/** One machine in one state. It never changes, so saving a kernel is copying a list of these. */
export interface Cell<Context = unknown> {
  readonly value: StateValue;
  readonly context: Context;
  /** Room for what `state()` has made of this cell. */
  view: unknown;
  /** Handles one event to the end: adds what the machine emits to `outbox`, and returns the cell that follows. */
  react(event: Request, outbox: Message[]): Cell<Context>;
  withContext(context: Context): Cell<Context>;
}

/** A way of running one machine. */
export interface Runner<Context extends object = object> {
  start(context: Context): Cell<Context>;
}
