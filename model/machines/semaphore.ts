import { type AnyStateMachine, assign, emit, raise, setup } from 'xstate';
import { ADDRESS_MAX } from '../vocabulary/index.js';
import { blocked, internal, type Message, type Received, released, returned } from './messages.js';

export interface SemaphoreContext {
  readonly name: string;
  readonly count: number;
  readonly queue: readonly { readonly task: string; readonly units: number }[];
}

type Event = Received<'SF$RCxW' | 'SF$SEND' | 'SF$INIT' | 'enqueue' | 'withdraw' | 'next'>;

export const semaphoreMachine: AnyStateMachine = setup({
  types: {} as { context: SemaphoreContext; input: SemaphoreContext; events: Event; emitted: Message },
  guards: {
    isZeroUnits: ({ event }) => event.call.units === 0,
    countCoversCall: ({ context, event }) => context.count >= event.call.units,
    countCoversHead: ({ context }) => context.count >= context.queue[0].units,
    wouldOverflow: ({ context, event }) => context.count + event.call.units > ADDRESS_MAX,
    nobodyWaits: ({ context }) => context.queue.length === 0,
  },
  actions: {
    ok: emit(({ event }) => returned(event.task, 'ok')),
    range: emit(({ event }) => returned(event.task, 'range')),
    overflow: emit(({ event }) => returned(event.task, 'overflow')),
    block: emit(({ context, event }) => blocked(event, 'semaphore', context.name, event.call.units)),
    takeUnits: assign(({ context, event }) => ({ count: context.count - event.call.units })),
    addUnits: assign(({ context, event }) => ({ count: context.count + event.call.units })),
    setCount: assign(({ event }) => ({ count: event.call.count })),
    appendWaiter: assign(({ context, event: { task, want } }) => ({
      queue: [...context.queue, { task, units: want.units as number }],
    })),
    removeWaiter: assign(({ context, event }) => ({ queue: context.queue.filter(({ task }) => task !== event.task) })),
    timeOutWaiter: emit(({ event }) => released(event.task, 'timeout')),
    lookAtHead: raise(internal('next')),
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
});
