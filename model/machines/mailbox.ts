import { assign, emit, setup } from 'xstate';
import { blocked, type MailboxEvent, type Message, type Name, released, returned, type TaskName } from './messages.js';
import { type ChartOf, field, only } from './typing.js';

export interface MailboxContext {
  readonly name: Name<'mailbox'>;
  readonly segments: readonly Name<'segment'>[];
  readonly waiters: readonly TaskName[];
}

export const mailboxMachine = setup({
  types: {} as { context: MailboxContext; input: MailboxContext; events: MailboxEvent; emitted: Message },
  guards: {
    isLastSegment: ({ context }) => context.segments.length === 1,
    isLastWaiter: ({ context }) => context.waiters.length === 1,
  },
  actions: {
    block: emit(({ context, event }) => blocked(only(event, 'MB$RCxW'), 'mailbox', context.name)),
    appendSegment: assign(({ context, event }) => ({ segments: [...context.segments, field(event, 'segment')] })),
    markQueued: emit(({ event }) => ({ type: 'queued', to: field(event, 'segment') })),
    giveOldest: emit(({ context, event }) => returned(field(event, 'task'), 'ok', context.segments[0])),
    markTaken: emit(({ context }) => ({ type: 'taken', to: context.segments[0] })),
    dropOldest: assign(({ context }) => ({ segments: context.segments.slice(1) })),
    appendWaiter: assign(({ context, event }) => ({ waiters: [...context.waiters, field(event, 'task')] })),
    removeWaiter: assign(({ context, event }) => ({
      waiters: context.waiters.filter((task) => task !== field(event, 'task')),
    })),
    timeOutWaiter: emit(({ event }) => released(field(event, 'task'), 'timeout')),
    handToHead: emit(({ context, event }) => released(context.waiters[0], 'ok', field(event, 'segment'))),
    dropHead: assign(({ context }) => ({ waiters: context.waiters.slice(1) })),
  },
}).createMachine({
  id: 'mailbox',
  description: 'A queue of segments or a queue of tasks, never both. A segment that is sent arrives as `deliver`.',
  context: ({ input }) => input,
  initial: 'empty',
  states: {
    empty: {
      on: {
        deliver: { target: 'segmentsQueued', actions: ['appendSegment', 'markQueued'] },
        MB$RCxW: { actions: 'block' },
        enqueue: { target: 'tasksWaiting', actions: 'appendWaiter' },
      },
    },
    segmentsQueued: {
      on: {
        deliver: { actions: ['appendSegment', 'markQueued'] },
        MB$RCxW: [
          { guard: 'isLastSegment', target: 'empty', actions: ['giveOldest', 'markTaken', 'dropOldest'] },
          { actions: ['giveOldest', 'markTaken', 'dropOldest'] },
        ],
      },
    },
    tasksWaiting: {
      on: {
        deliver: [
          { guard: 'isLastWaiter', target: 'empty', actions: ['handToHead', 'dropHead'] },
          { actions: ['handToHead', 'dropHead'] },
        ],
        MB$RCxW: { actions: 'block' },
        enqueue: { actions: 'appendWaiter' },
        withdraw: [
          { guard: 'isLastWaiter', target: 'empty', actions: ['removeWaiter', 'timeOutWaiter'] },
          { actions: ['removeWaiter', 'timeOutWaiter'] },
        ],
      },
    },
  },
} as const satisfies ChartOf<MailboxEvent, MailboxContext>);
