// The machines share no data: each one emits messages, and a message names the machine that is to receive it.

import type { LineLevel, Result, Return, Status, StepFields, WaitKind } from '../vocabulary/index.js';

export const SCHEDULER = 0;
export const CLOCK = 1;
/** Whoever makes the step: what is sent here becomes the observation. */
export const OBSERVER = 2;

/** A declared object's name, or one of the three above. */
export type Address = string | typeof SCHEDULER | typeof CLOCK | typeof OBSERVER;

export type Call = Required<Omit<StepFields, 'times'>>;

/** What a task waits for. Its deadline, if it has one, is the clock's business. */
export interface Want {
  readonly kind: WaitKind;
  readonly object: string | null;
  readonly units: number | null;
}

export interface Payload {
  /** The task that the message is about: for a call, the caller. */
  readonly task: string;
  readonly call: Call;
  readonly want: Want;
  readonly result: Result;
  readonly priority: number;
  readonly segment: string;
  readonly ticks: number;
}

/** A machine's event. Of the payload, it has the fields that its sender gave it. */
export type Received<Type extends string> = { readonly type: Type } & Payload;

export type Report = { readonly to: typeof OBSERVER } & (
  | { readonly type: 'returned'; readonly value: Return }
  | { readonly type: 'signed'; readonly value: Status }
  | { readonly type: 'lineChanged'; readonly value: LineLevel }
);

export type Request = { readonly type: string; readonly to: Exclude<Address, typeof OBSERVER> } & Partial<Payload>;
export type Message = Request | Report;

/** An event that a machine raises for itself, with no payload. */
export function internal<Type extends string>(type: Type): Received<Type> {
  return { type } as Received<Type>;
}

/** A call returns to its task. */
export function returned(task: string, status: Status, value?: string | number): Report {
  return { type: 'returned', to: OBSERVER, value: value === undefined ? { task, status } : { task, status, value } };
}

/** The call cannot be met at once; its task decides whether to wait. */
export function blocked(event: Payload, kind: WaitKind, object: string, units: number | null = null): Request {
  return { type: 'block', to: event.task, call: event.call, want: { kind, object, units } };
}

/** A wait ends. */
export function released(task: string, status: Status, value?: string): Request {
  return { type: 'release', to: task, result: value === undefined ? { status } : { status, value } };
}
