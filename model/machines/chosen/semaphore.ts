import { type AnyStateMachine, assign, emit, raise, setup } from 'xstate';
import { type Rules, WORD_MAX } from '../../vocabulary/index.js';
import type { Name } from '../messages.js';
import { argument, type ChartOf, field, only } from '../typing.js';
import { answered, blocked, type Message, oneOf, released, type SemaphoreEvent, WAKE } from './messages.js';
import { canRetry, isFree, when } from './parts.js';
import { insertedByPriority, joinAction, rejoined, reprioritized, type Waiter, waiterOf, without } from './queue.js';

type Event = SemaphoreEvent | { type: 'next' };

export interface SemaphoreContext {
  readonly name: Name<'semaphore'>;
  readonly count: number;
  readonly queue: readonly Waiter[];
}

function unitsOf(event: Event): number {
  return event.type === 'retry' ? (event.want.units as number) : argument(event, 'units');
}

const semaphore = setup({
  types: {} as { context: SemaphoreContext; input: SemaphoreContext; events: Event; emitted: Message },
  guards: {
    isZeroUnits: ({ event }) => unitsOf(event) === 0,
    countCoversCall: ({ context, event }) => context.count >= unitsOf(event),
    countCoversHead: ({ context }) => context.count >= (context.queue[0].units as number),
    wouldOverflow: ({ context, event }) => context.count + unitsOf(event) > WORD_MAX,
    nobodyWaits: ({ context }) => context.queue.length === 0,
    // With units at hand, one waiter's expiry can serve another that is due too.
    orderMatters: ({ context, event }) => context.count > 0 && field(event, 'tasks').length > 1,
  },
  actions: {
    ok: emit(({ event }) => answered(field(event, 'task'), 'ok')),
    range: emit(({ event }) => answered(field(event, 'task'), 'range')),
    overflow: emit(({ event }) => answered(field(event, 'task'), 'overflow')),
    block: emit(({ context, event }) =>
      blocked(only(event, 'SF$RCxW'), { kind: 'semaphore', object: context.name, units: unitsOf(event) }),
    ),
    sayUnmet: emit(({ event }) => ({ type: 'unmet', to: field(event, 'task') })),
    takeUnits: assign(({ context, event }) => ({ count: context.count - unitsOf(event) })),
    addUnits: assign(({ context, event }) => ({ count: context.count + unitsOf(event) })),
    setCount: assign(({ event }) => ({ count: argument(event, 'count') })),

    appendWaiter: assign(({ context, event }) => ({ queue: [...context.queue, waiterOf(only(event, 'enqueue'))] })),
    insertWaiterByPriority: assign(({ context, event }) => ({
      queue: insertedByPriority(context.queue, waiterOf(only(event, 'enqueue'))),
    })),
    moveWaiter: assign(({ context, event }) => ({
      queue: rejoined(context.queue, field(event, 'task'), field(event, 'priority')),
    })),
    notePriority: assign(({ context, event }) => ({
      queue: reprioritized(context.queue, field(event, 'task'), field(event, 'priority')),
    })),
    removeWaiter: assign(({ context, event }) => ({ queue: without(context.queue, field(event, 'task')) })),
    endItsWait: emit(({ event }) => ({ ...field(event, 'ending'), to: field(event, 'task') })),
    expireFirst: emit(({ event }) => ({ type: 'expire', to: field(event, 'tasks')[0] })),
    offerExpiries: emit(({ event }) => oneOf(field(event, 'tasks').map((task) => ({ type: 'expire', to: task })))),

    lookAtHead: raise({ type: 'next' }),
    takeUnitsForHead: assign(({ context }) => ({ count: context.count - (context.queue[0].units as number) })),
    grantHead: emit(({ context }) => released(context.queue[0].task, 'ok')),
    wakeHead: emit(({ context }) => ({ ...WAKE, to: context.queue[0].task })),
    resetHead: emit(({ context }) => released(context.queue[0].task, 'reset')),
    dropHead: assign(({ context }) => ({ queue: context.queue.slice(1) })),
  },
});

export function semaphoreMachineFor(rules: Rules): AnyStateMachine {
  const handsOff = rules.semaphoreGrant === 'handOff';
  const retries = canRetry(rules, 'semaphoreGrant');
  const refusesZero = { guard: 'isZeroUnits', actions: 'range' } as const;
  const refusesOverflow = { guard: 'wouldOverflow', actions: 'overflow' } as const;
  const meets = { guard: 'countCoversCall', actions: ['takeUnits', 'ok'] } as const;
  const unordered = isFree(rules) && handsOff;

  return semaphore.createMachine({
    id: 'semaphore',
    description: handsOff
      ? 'A 16-bit count and a queue that is served strictly in order.'
      : 'A 16-bit count that anyone may take from, and a queue from which each send wakes one task.',
    context: ({ input }) => input,
    initial: 'uncontended',
    on: {
      due: when(unordered, { guard: 'orderMatters', actions: 'offerExpiries' }, { actions: 'expireFirst' }),
    },
    states: {
      uncontended: {
        description: 'Nobody waits.',
        on: {
          SF$RCxW: [refusesZero, meets, { actions: 'block' }],
          retry: when(retries, meets, { actions: 'sayUnmet' }),
          SF$SEND: [refusesZero, refusesOverflow, { actions: ['addUnits', 'ok'] }],
          SF$INIT: { actions: ['setCount', 'ok'] },
          enqueue: { target: 'contended', actions: 'appendWaiter' },
        },
      },
      contended: {
        description: handsOff ? 'Tasks wait, and nobody overtakes them.' : 'Tasks wait, and may be overtaken.',
        on: {
          SF$RCxW: [refusesZero, ...when(!handsOff, meets), { actions: 'block' }],
          retry: when(retries, ...when(!handsOff, meets), { actions: 'sayUnmet' }),
          SF$SEND: [
            refusesZero,
            refusesOverflow,
            { target: 'serving', actions: ['addUnits', 'ok', ...when(!handsOff, 'wakeHead', 'dropHead')] },
          ],
          SF$INIT: { target: 'resetting', actions: ['setCount', 'ok'] },
          enqueue: { actions: joinAction(rules) },
          withdraw: { target: 'serving', actions: ['removeWaiter', 'endItsWait'] },
          reprioritize: [
            ...when(rules.waiterOrder === 'priority', { target: 'serving', actions: 'moveWaiter' }),
            ...when(rules.waiterOrder === 'priorityAtEntry', { actions: 'notePriority' }),
          ],
        },
      },
      serving: {
        description: handsOff
          ? 'Within a step: grants the head for as long as the count covers its request.'
          : 'Within a step: sees whether anyone still waits. A wake-up is never passed on.',
        entry: 'lookAtHead',
        on: {
          next: [
            { guard: 'nobodyWaits', target: 'uncontended' },
            ...when(handsOff, {
              guard: 'countCoversHead',
              actions: ['takeUnitsForHead', 'grantHead', 'dropHead', 'lookAtHead'],
            }),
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
}
