import { type AnyStateMachine, assign, emit, raise, setup } from 'xstate';
import type { Rules } from '../../vocabulary/index.js';
import type { Name } from '../messages.js';
import { type ChartOf, field, only } from '../typing.js';
import { answered, blocked, type MailboxEvent, type Message, released, WAKE } from './messages.js';
import { canRetry, when } from './parts.js';
import { insertedByPriority, joinAction, rejoined, reprioritized, type Waiter, waiterOf, without } from './queue.js';

type Event = MailboxEvent | { type: 'next' };

export interface MailboxContext {
  readonly name: Name<'mailbox'>;
  readonly capacity: number | null;
  readonly segments: readonly Name<'segment'>[];
  /** How many of the segments are kept for tasks that have been woken. */
  readonly reserved: number;
  readonly queue: readonly Waiter[];
}

const mailbox = setup({
  types: {} as { context: MailboxContext; input: MailboxContext; events: Event; emitted: Message },
  guards: {
    isFull: ({ context }) => context.segments.length === context.capacity,
    hasSpareSegment: ({ context }) => context.segments.length > context.reserved,
    nobodyWaits: ({ context }) => context.queue.length === 0,
  },
  actions: {
    ok: emit(({ event }) => answered(field(event, 'task'), 'ok')),
    overflow: emit(({ event }) => answered(field(event, 'task'), 'overflow')),
    block: emit(({ context, event }) =>
      blocked(only(event, 'MB$RCxW'), { kind: 'mailbox', object: context.name, units: null }),
    ),
    sayUnmet: emit(({ event }) => ({ type: 'unmet', to: field(event, 'task') })),
    appendSegment: assign(({ context, event }) => ({ segments: [...context.segments, field(event, 'segment')] })),
    markQueued: emit(({ event }) => ({ type: 'queued', to: field(event, 'segment') })),
    giveOldest: emit(({ context, event }) => answered(field(event, 'task'), 'ok', context.segments[0])),
    markTaken: emit(({ context }) => ({ type: 'taken', to: context.segments[0] })),
    dropOldest: assign(({ context }) => ({ segments: context.segments.slice(1) })),
    addReservation: assign(({ context }) => ({ reserved: context.reserved + 1 })),
    cancelReservation: assign(({ context }) => ({ reserved: context.reserved - 1 })),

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

    lookAtQueue: raise({ type: 'next' }),
    handToHead: emit(({ context, event }) => released(context.queue[0].task, 'ok', field(event, 'segment'))),
    wakeHead: emit(({ context }) => ({ ...WAKE, to: context.queue[0].task })),
    reserveForHead: emit(({ context }) => ({ type: 'reserve', to: context.queue[0].task })),
    dropHead: assign(({ context }) => ({ queue: context.queue.slice(1) })),
  },
});

const DESCRIPTIONS: Record<Rules['mailboxGrant'], string> = {
  handOff: 'A queue of segments or a queue of tasks, never both.',
  retry: 'A queue of segments that anyone may take from, and a queue from which each send wakes one task.',
  reserve: 'A queue of segments, of which one is reserved for each task that a send has woken.',
};

export function mailboxMachineFor(rules: Rules): AnyStateMachine {
  const { mailboxGrant: grant, waiterOrder } = rules;
  const retries = canRetry(rules, 'mailboxGrant');
  const marks = rules.resend === 'state';
  const queues = ['appendSegment', ...when(marks, 'markQueued')] as const;
  const gives = ['giveOldest', ...when(marks, 'markTaken'), 'dropOldest'] as const;
  const meets = { guard: 'hasSpareSegment', actions: gives } as const;
  const refusesFull = when(rules.mailboxCapacity !== null, { guard: 'isFull', actions: 'overflow' });
  const grants = {
    handOff: ['handToHead'],
    retry: [...queues, 'wakeHead'],
    reserve: [...queues, 'addReservation', 'reserveForHead'],
  } as const;

  return mailbox.createMachine({
    id: 'mailbox',
    description: `${DESCRIPTIONS[grant]} A segment that is sent arrives as \`deliver\`.`,
    context: ({ input }) => input,
    initial: 'uncontended',
    on: { claim: when(grant === 'reserve', { actions: ['cancelReservation', ...gives] }) },
    states: {
      uncontended: {
        description: 'Nobody waits.',
        on: {
          deliver: [...refusesFull, { actions: [...queues, 'ok'] }],
          MB$RCxW: [meets, { actions: 'block' }],
          retry: when(retries, meets, { actions: 'sayUnmet' }),
          enqueue: { target: 'contended', actions: 'appendWaiter' },
        },
      },
      contended: {
        description: 'Tasks wait.',
        on: {
          deliver: [
            ...when(grant !== 'handOff', ...refusesFull),
            { target: 'shortened', actions: [...grants[grant], 'dropHead', 'ok'] },
          ],
          MB$RCxW: [...when(grant === 'retry', meets), { actions: 'block' }],
          retry: when(retries, ...when(grant === 'retry', meets), { actions: 'sayUnmet' }),
          enqueue: { actions: joinAction(rules) },
          withdraw: { target: 'shortened', actions: ['removeWaiter', 'endItsWait'] },
          reprioritize: [
            ...when(waiterOrder === 'priority', { actions: 'moveWaiter' }),
            ...when(waiterOrder === 'priorityAtEntry', { actions: 'notePriority' }),
          ],
        },
      },
      shortened: {
        description: 'Within a step: a waiter has left the queue.',
        entry: 'lookAtQueue',
        on: { next: [{ guard: 'nobodyWaits', target: 'uncontended' }, { target: 'contended' }] },
      },
    },
  } as const satisfies ChartOf<Event, MailboxContext>);
}
