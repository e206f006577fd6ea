// The context, guards and actions of a task under chosen rules. Its chart is in task.ts.

import { assign, emit, raise, setup, stateIn } from 'xstate';
import { CALLS, type Result, type Retry, type Wait } from '../../vocabulary/index.js';
import { CLOCK, type Name, type QueueName, returned, SCHEDULER, type TaskName, type Want } from '../messages.js';
import { argument, field } from '../typing.js';
import { answered, type Ending, type Message, oneOf, type Request, type TaskEvent, WAKE } from './messages.js';

export interface TaskContext {
  readonly name: TaskName;
  readonly priority: number;
  readonly maxPriority: number;
  readonly classes: number;
  /** Suspensions beyond the first. */
  readonly nested: number;
  /** At most one of these four is not null. The last three say what the task does when it next runs. */
  readonly wait: Wait | null;
  readonly result: Result | null;
  readonly retry: Retry | null;
  readonly reservation: Name<'mailbox'> | null;
}

export type Event = TaskEvent | { type: 'reclass'; priority: number } | { type: 'sameClass' | 'resumed' };

const SLEEP: Want = { kind: 'sleep', object: null, units: null };
const TIMEOUT: Result = { status: 'timeout' };

/** A call that blocked says what it wants; TS$DLAY and TS$WAIT want only time. */
function wantOf(event: Event): Want {
  return event.type === 'block' ? event.want : SLEEP;
}

function waitOf({ retry }: TaskContext, event: Event): Wait {
  const { kind, object, units } = event.type === 'unmet' ? (retry as Retry) : field(event, 'want');
  return { kind, object, units, deadline: event.type === 'armed' ? event.deadline : null };
}

/** The object takes the task off its queue, and then ends the wait in that way. */
function withdrawal({ name, wait }: TaskContext, ending: Ending): Request {
  return { type: 'withdraw', to: wait?.object as QueueName, task: name, ending };
}

function secondTry({ name, retry }: TaskContext): Request {
  return { type: 'retry', to: retry?.object as QueueName, task: name, want: retry as Retry };
}

function newPlace({ name, wait, priority }: TaskContext): Request {
  return { type: 'reprioritize', to: wait?.object as QueueName, task: name, priority };
}

export const task = setup({
  types: {} as { context: TaskContext; input: TaskContext; events: Event; emitted: Message },
  guards: {
    isActive: stateIn({ suspension: 'active' }),
    isWaiting: stateIn({ activity: 'waiting' }),
    isNested: ({ context }) => context.nested > 0,
    hasResult: ({ context }) => context.result !== null,
    hasReservation: ({ context }) => context.reservation !== null,
    mustRetry: ({ context }) => context.retry !== null,
    mayGiveUp: ({ context }) => context.retry?.mayGiveUp === true,
    deadlineHasCome: ({ context }) => context.retry?.due === true,
    hasDeadline: ({ context }) => context.retry?.deadline !== null,
    isOnSemaphore: ({ context }) => context.wait?.kind === 'semaphore',
    isOnMailbox: ({ context }) => context.wait?.kind === 'mailbox',
    isAboveMaxPriority: ({ context, event }) => argument(event, 'priority') < context.maxPriority,
    isNoClass: ({ context, event }) => argument(event, 'priority') >= context.classes,
    isSamePriority: ({ context, event }) => argument(event, 'priority') === context.priority,
    isNoWaitForm: ({ event }) => CALLS[argument(event, 'op')].waitForm === 'none',
    isRelativeForm: ({ event }) => CALLS[argument(event, 'op')].waitForm === 'relative',
    isAbsoluteForm: ({ event }) => CALLS[argument(event, 'op')].waitForm === 'absolute',
    isSleep: ({ event }) => field(event, 'want').kind === 'sleep',
  },
  actions: {
    ok: emit(({ event }) => answered(field(event, 'task'), 'ok')),
    range: emit(({ event }) => answered(field(event, 'task'), 'range')),
    state: emit(({ event }) => answered(field(event, 'task'), 'state')),
    giveToken: emit(({ context, event }) => answered(field(event, 'task'), 'ok', context.name)),
    givePriority: emit(({ context, event }) => answered(field(event, 'task'), 'ok', context.priority)),
    keepAnswer: assign(({ event }) => ({ result: field(event, 'result') })),
    keepOk: assign(() => ({ result: { status: 'ok' } as const })),
    keepTimeout: assign(() => ({ result: TIMEOUT })),
    keepUnavailable: assign(() => ({ result: { status: 'unavailable' } as const })),
    returnResult: emit(({ context: { name, result } }) => returned(name, (result as Result).status, result?.value)),
    forgetCall: assign(() => ({ result: null, retry: null, reservation: null })),

    reclass: raise(({ event }) => ({ type: 'reclass', priority: argument(event, 'priority') })),
    keepClass: raise({ type: 'sameClass' }),
    setPriority: assign(({ event }) => ({ priority: field(event, 'priority') })),
    tellScheduler: emit(({ context: { priority } }) => ({ type: 'reclassRunning', to: SCHEDULER, priority })),
    tellQueue: emit(({ context }) => newPlace(context)),
    offerToRejoin: emit(({ context }) => oneOf([null, newPlace(context)])),
    sayPrioritySet: emit(({ context, event }) => ({
      type: 'prioritySet',
      to: SCHEDULER,
      task: context.name,
      same: argument(event, 'priority') === context.priority,
    })),
    saySleepPassed: emit({ type: 'sleepPassed', to: SCHEDULER }),
    forgetLeads: emit(({ context }) => ({ type: 'forgetLeads', to: SCHEDULER, task: context.name })),
    joinChain: emit(({ context: { name, priority } }) => ({ type: 'join', to: SCHEDULER, task: name, priority })),
    leaveChain: emit(({ context: { name, priority } }) => ({ type: 'leave', to: SCHEDULER, task: name, priority })),
    vacateCpu: emit({ type: 'vacate', to: SCHEDULER }),
    endSuspension: raise({ type: 'resumed' }),
    nest: assign(({ context }) => ({ nested: context.nested + 1 })),
    unnest: assign(({ context }) => ({ nested: context.nested - 1 })),

    armRelative: emit(({ context, event }) => ({
      type: 'armRelative',
      to: CLOCK,
      task: context.name,
      want: wantOf(event),
      ticks: argument(event, 'ticks'),
    })),
    armAbsolute: emit(({ context, event }) => ({
      type: 'armAbsolute',
      to: CLOCK,
      task: context.name,
      want: wantOf(event),
      until: argument(event, 'until'),
    })),
    armAgain: emit(({ context: { name, retry } }) => ({
      type: 'armAgain',
      to: CLOCK,
      task: name,
      want: retry as Retry,
      until: retry?.deadline as number,
    })),
    disarm: emit(({ context }) => ({ type: 'disarm', to: CLOCK, task: context.name })),

    beginWait: assign(({ context, event }) => ({ wait: waitOf(context, event), retry: null })),
    enqueue: emit(({ context: { name, wait, priority } }) => ({
      type: 'enqueue',
      to: wait?.object as QueueName,
      task: name,
      want: wait as Wait,
      priority,
    })),
    wakeUp: raise({ type: 'release', result: { status: 'ok' } }),
    withdrawTimedOut: emit(({ context }) => withdrawal(context, { type: 'release', result: TIMEOUT })),
    withdrawToRetry: emit(({ context }) => withdrawal(context, WAKE)),
    withdrawToRetryLate: emit(({ context }) => withdrawal(context, { type: 'wake', due: true, mayGiveUp: false })),
    withdrawToRetryOrGiveUp: emit(({ context }) => withdrawal(context, { type: 'wake', due: true, mayGiveUp: true })),
    fixResult: assign(({ event }) => ({ wait: null, result: field(event, 'result') })),
    holdReservation: assign(({ context }) => ({ wait: null, reservation: context.wait?.object })),
    planRetry: assign(({ context, event }) => ({
      wait: null,
      retry: { ...(context.wait as Wait), due: field(event, 'due'), mayGiveUp: field(event, 'mayGiveUp') },
    })),
    markDue: assign(({ context }) => ({ retry: { ...(context.retry as Retry), due: true } })),

    claimSegment: emit(({ context }) => ({ type: 'claim', to: context.reservation as string, task: context.name })),
    tryAgain: emit(({ context }) => secondTry(context)),
    offerToGiveUp: emit(({ context }) =>
      oneOf([secondTry(context), { type: 'answer', to: context.name, result: TIMEOUT }]),
    ),
  },
});
