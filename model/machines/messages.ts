// The machines share no data: each one emits messages, and a message names the machine that is to receive it.
// To add a message, add it to its receiver's union here and to the receiver's chart.

import type {
  CallName,
  CallOf,
  LineLevel,
  ObjectArgument,
  Result,
  Return,
  Status,
  TaskCall,
  WaitKind,
} from '../vocabulary/index.js';

export const SCHEDULER = 0;
export const CLOCK = 1;
/** Whoever makes the step: what is sent here becomes the observation. */
export const OBSERVER = 2;

/** Stands for the caller of a send from an interrupt. No task can have this name. */
export const INTERRUPT: TaskName = '';

/** An object's name. The kind exists only for the compiler, which then refuses, say, a task's message to a segment. */
export type Name<Kind extends ObjectArgument> = string & { readonly kind?: Kind };
export type TaskName = Name<'task'>;
/** The name of an object that keeps a queue of waiting tasks. */
export type QueueName = Name<'semaphore' | 'mailbox' | 'exchange'>;

type WithNames<Fields> = { [Key in keyof Fields]: Key extends ObjectArgument ? Name<Key> : Fields[Key] };

/** A call on its way to the machine that answers it. `task` is the caller. */
export type CalledAs<Type, Op extends CallName> = { type: Type; task: TaskName; call: WithNames<CallOf<Op>> };
export type Called<Op extends CallName> = Op extends CallName ? CalledAs<Op, Op> : never;
export type Forms<Stem extends string> = Extract<CallName, `${Stem}${'IW' | 'AW' | 'RW' | 'NW'}`>;
export type WaitingCall = WithNames<CallOf<Forms<string>>>;

/** What a task waits for. The clock keeps its deadline, if it has one. */
export interface Want {
  readonly kind: WaitKind;
  readonly object: QueueName | null;
  readonly units: number | null;
}

export type SchedulerEvent =
  | { type: 'boot' | 'tick' | 'signalled' | 'yield' }
  | { type: 'call'; call: TaskCall }
  | { type: 'join' | 'leave'; task: TaskName; priority: number };

export type ClockEvent =
  | { type: 'tick' | 'check' }
  | { type: 'skip'; ticks: number }
  | { type: 'armRelative'; task: TaskName; want: Want; ticks: number }
  | { type: 'armAbsolute'; task: TaskName; want: Want; until: number }
  | { type: 'disarm'; task: TaskName };

export type TaskEvent =
  | Called<'TS$TOKEN' | 'TS$GPRI' | 'TS$SUSP' | 'TS$RESM' | 'TS$SPRI' | 'TS$WAIT' | 'TS$DLAY'>
  | { type: 'boot' | 'start' | 'preempt' | 'expire' }
  | { type: 'block'; call: WaitingCall; want: Want }
  | { type: 'armed'; want: Want }
  | { type: 'passed'; task: TaskName; want: Want }
  | { type: 'release'; result: Result };

type QueueEvent = { type: 'enqueue'; task: TaskName; want: Want } | { type: 'withdraw'; task: TaskName };

export type SemaphoreEvent = CalledAs<'SF$RCxW', Forms<'SF$RC'>> | Called<'SF$SEND' | 'SF$INIT'> | QueueEvent;

export type MailboxEvent =
  CalledAs<'MB$RCxW', Forms<'MB$RC'>> | { type: 'deliver'; segment: Name<'segment'> } | QueueEvent;

export type SegmentEvent = Called<'MB$SEND'> | { type: 'queued' | 'taken' };

export type ExchangeEvent =
  | CalledAs<'IT$CNxW', Forms<'IT$CN'>>
  | CalledAs<'IT$TSxW', Forms<'IT$TS'>>
  | Called<'IT$DCON' | 'IT$DISA' | 'IT$ENAB' | 'IT$ACKN'>
  | { type: 'boot' | 'IT$SIGN' }
  | QueueEvent;

export type To<Address, Event> = Readonly<{ to: Address } & Event>;

/** A message to a machine. */
export type Request =
  | To<typeof SCHEDULER, SchedulerEvent>
  | To<typeof CLOCK, ClockEvent>
  | To<TaskName, TaskEvent>
  | To<Name<'semaphore'>, SemaphoreEvent>
  | To<Name<'mailbox'>, MailboxEvent>
  | To<Name<'segment'>, SegmentEvent>
  | To<Name<'exchange'>, ExchangeEvent>
  | To<QueueName, QueueEvent>;

export type Report = To<
  typeof OBSERVER,
  { type: 'returned'; value: Return } | { type: 'signed'; value: Status } | { type: 'lineChanged'; value: LineLevel }
>;

export type Message = Request | Report;

/** A call returns to its task. */
export function returned(task: TaskName, status: Status, value?: string | number): Report {
  return { type: 'returned', to: OBSERVER, value: value === undefined ? { task, status } : { task, status, value } };
}

/** The call cannot be met at once; its task decides whether to wait. */
export function blocked(
  { task, call }: { task: TaskName; call: WaitingCall },
  kind: WaitKind,
  object: QueueName,
  units: number | null = null,
): Request {
  return { type: 'block', to: task, call, want: { kind, object, units } };
}

/** A wait ends. */
export function released(task: TaskName, status: Status, value?: string): Request {
  return { type: 'release', to: task, result: value === undefined ? { status } : { status, value } };
}
