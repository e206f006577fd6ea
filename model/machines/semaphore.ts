import { assign, emit, raise, setup } from 'xstate';
import { WORD_MAX } from '../vocabulary/index.js';
import {
  blocked,
  type Message,
  type Name,
  released,
  returned,
  type SemaphoreEvent,
  type TaskName,
} from './messages.js';
import { argument, type ChartOf, field, only } from './typing.js';

type Event = SemaphoreEvent | { type: 'next' };

export interface SemaphoreContext {
  readonly name: Name<'semaphore'>;
  readonly count: number;
  readonly queue: readonly { readonly task: TaskName; readonly units: number }[];
}

export const semaphoreMachine = setup({
  types: {} as {
    context: SemaphoreContext;
    input: SemaphoreContext;
    events: Event;
    emitted: Message;
  },
  guards: {
    isZeroUnits: ({ event }) => argument(event, 'units') === 0,
    countCoversCall: ({ context, event }) => context.count >= argument(event, 'units'),
    countCoversHead: ({ context }) => context.count >= context.queue[0].units,
    wouldOverflow: ({ context, event }) => context.count + argument(event, 'units') > WORD_MAX,
    nobodyWaits: ({ context }) => context.queue.length === 0,
  },
  actions: {
    ok: emit(({ event }) => returned(field(event, 'task'), 'ok')),
    range: emit(({ event }) => returned(field(event, 'task'), 'range')),
    overflow: emit(({ event }) => returned(field(event, 'task'), 'overflow')),
    block: emit(({ context, event }) =>
      blocked(only(event, 'SF$RCxW'), 'semaphore', context.name, argument(event, 'units')),
    ),
    takeUnits: assign(({ context, event }) => ({ count: context.count - argument(event, 'units') })),
    addUnits: assign(({ context, event }) => ({ count: context.count + argument(event, 'units') })),
    setCount: assign(({ event }) => ({ count: argument(event, 'count') })),
    appendWaiter: assign(({ context, event }) => ({
      queue: [...context.queue, { task: field(event, 'task'), units: field(event, 'want').units as number }],
    })),
    removeWaiter: assign(({ context, event }) => ({
      queue: context.queue.filter(({ task }) => task !== field(event, 'task')),
    })),
    timeOutWaiter: emit(({ event }) => released(field(event, 'task'), 'timeout')),
    lookAtHead: raise({ type: 'next' }),
    takeUnitsForHead: assign(({ context }) => ({ count: context.count - context.queue[0].units })),
    grantHead: emit(({ context }) => released(context.queue[0].task, 'ok')),
    resetHead: emit(({ context }) => released(context.queue[0].task, 'reset')),
    dropHead: assign(({ context }) => ({ queue: context.queue.slice(1) })),
  },
}).createMachine({
  id: 'semaphore',
  description: 'A 16-bit count and a queue that is served strictly in order.',
  context: ({ input }) => input,
  initial: 'uncontended',
  states: {
    uncontended: {
      description: 'Nobody waits.',
      on: {
        SF$RCxW: [
          { guard: 'isZeroUnits', actions: 'range' },
          { guard: 'countCoversCall', actions: ['takeUnits', 'ok'] },
          { actions: 'block' },
        ],
        SF$SEND: [
          { guard: 'isZeroUnits', actions: 'range' },
          { guard: 'wouldOverflow', actions: 'overflow' },
          { actions: ['addUnits', 'ok'] },
        ],
        SF$INIT: { actions: ['setCount', 'ok'] },
        enqueue: { target: 'contended', actions: 'appendWaiter' },
      },
    },
    contended: {
      description: 'The head of the queue wants more than there is, and nobody overtakes it.',
      on: {
        SF$RCxW: [{ guard: 'isZeroUnits', actions: 'range' }, { actions: 'block' }],
        SF$SEND: [
          { guard: 'isZeroUnits', actions: 'range' },
          { guard: 'wouldOverflow', actions: 'overflow' },
          { target: 'serving', actions: ['addUnits', 'ok'] },
        ],
        SF$INIT: { target: 'resetting', actions: ['setCount', 'ok'] },
        enqueue: { actions: 'appendWaiter' },
        withdraw: { target: 'serving', actions: ['removeWaiter', 'timeOutWaiter'] },
      },
    },
    serving: {
      description: 'Within a step: grants the head for as long as the count covers its request.',
      entry: 'lookAtHead',
      on: {
        next: [
          { guard: 'nobodyWaits', target: 'uncontended' },
          { guard: 'countCoversHead', actions: ['takeUnitsForHead', 'grantHead', 'dropHead', 'lookAtHead'] },
          { target: 'contended' },
        ],
      },
    },
    resetting: {
      description: 'Within a step: releases every waiter, in order and with no units.',
      entry: 'lookAtHead',
      on: {
        next: [{ guard: 'nobodyWaits', target: 'uncontended' }, { actions: ['resetHead', 'dropHead', 'lookAtHead'] }],
      },
    },
  },
} as const satisfies ChartOf<Event, SemaphoreContext>);
