// The messages between the machines for chosen rules. They differ from TERMES's in two ways. An answer goes to the
// caller, which may lose the CPU before it sees it. And where the rules leave a choice, a machine sends all options.

import type { Result, Status, TaskCall } from '../../vocabulary/index.js';
import {
  type Called,
  type CalledAs,
  type CLOCK,
  type Forms,
  INTERRUPT,
  type Name,
  OBSERVER,
  type QueueName,
  type Report,
  type SCHEDULER,
  type TaskName,
  type To,
  type WaitingCall,
  type Want,
} from '../messages.js';

/** Whoever resolves what the rules leave free. */
export const CHOOSER = 3;

export type SchedulerEvent =
  | { type: 'boot' | 'tickBegins' | 'tick' | 'signalled' | 'settle' | 'vacate' | 'sleepPassed' | 'keep' | 'yield' }
  | { type: 'call'; call: TaskCall }
  | { type: 'join' | 'leave'; task: TaskName; priority: number }
  | { type: 'reclassRunning'; priority: number }
  | { type: 'prioritySet'; task: TaskName; same: boolean }
  | { type: 'choose' | 'forgetLeads'; task: TaskName };

export type ClockEvent =
  | { type: 'tick' | 'check' }
  | { type: 'skip'; ticks: number }
  | { type: 'armRelative'; task: TaskName; want: Want; ticks: number }
  | { type: 'armAbsolute' | 'armAgain'; task: TaskName; want: Want; until: number }
  | { type: 'disarm'; task: TaskName };

/** The ways in which a wait ends: with a result, with a second try to come, or with a segment reserved. */
export type Ending =
  { type: 'release'; result: Result } | { type: 'wake'; due: boolean; mayGiveUp: boolean } | { type: 'reserve' };

export type TaskEvent =
  | Called<'TS$TOKEN' | 'TS$GPRI' | 'TS$SUSP' | 'TS$RESM' | 'TS$SPRI' | 'TS$WAIT' | 'TS$DLAY'>
  | { type: 'boot' | 'start' | 'proceed' | 'preempt' | 'expire' | 'unmet' }
  | { type: 'answer'; result: Result }
  | { type: 'block'; call: WaitingCall; want: Want }
  | { type: 'armed'; want: Want; deadline: number }
  | { type: 'passed' | 'endless'; want: Want }
  | Ending;

export type QueueEvent =
  | { type: 'enqueue'; task: TaskName; want: Want; priority: number }
  | { type: 'withdraw'; task: TaskName; ending: Ending }
  | { type: 'reprioritize'; task: TaskName; priority: number }
  | { type: 'retry'; task: TaskName; want: Want };

export type SemaphoreEvent =
  | CalledAs<'SF$RCxW', Forms<'SF$RC'>>
  | Called<'SF$SEND' | 'SF$INIT'>
  | { type: 'due'; tasks: readonly TaskName[] }
  | QueueEvent;

export type MailboxEvent =
  | CalledAs<'MB$RCxW', Forms<'MB$RC'>>
  | { type: 'deliver'; task: TaskName; segment: Name<'segment'> }
  | { type: 'claim'; task: TaskName }
  | QueueEvent;

export type SegmentEvent = Called<'MB$SEND'> | { type: 'queued' | 'taken' };

export type Request =
  | To<typeof SCHEDULER, SchedulerEvent>
  | To<typeof CLOCK, ClockEvent>
  | To<TaskName, TaskEvent>
  | To<Name<'semaphore'>, SemaphoreEvent>
  | To<Name<'mailbox'>, MailboxEvent>
  | To<Name<'segment'>, SegmentEvent>
  | To<QueueName, QueueEvent>;

/** Exactly one of the options happens, and a null is that nothing does. The first is the nearest to TERMES's way. */
export type Choice = To<typeof CHOOSER, { type: 'oneOf'; options: readonly (Request | null)[] }>;

export type Message = Request | Report | Choice;

export function oneOf(options: Choice['options']): Choice {
  return { type: 'oneOf', to: CHOOSER, options };
}

/** The answer to a call. An interrupt has no task to keep it, so it is seen at once. */
export function answered(task: TaskName, status: Status, value?: string | number): Request | Report {
  if (task === INTERRUPT) return { type: 'signed', to: OBSERVER, value: status };
  return { type: 'answer', to: task, result: value === undefined ? { status } : { status, value } };
}

export function blocked({ task, call }: { task: TaskName; call: WaitingCall }, want: Want): Request {
  return { type: 'block', to: task, call, want };
}

export function released(task: TaskName, status: Status, value?: string): Request {
  return { type: 'release', to: task, result: value === undefined ? { status } : { status, value } };
}

/** A wait ends with nothing promised, before its deadline. */
export const WAKE: Ending = { type: 'wake', due: false, mayGiveUp: false };
