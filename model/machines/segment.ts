import { emit, setup } from 'xstate';
import { type Message, type Name, returned, type SegmentEvent } from './messages.js';
import { argument, type ChartOf, field } from './typing.js';

export interface SegmentContext {
  readonly name: Name<'segment'>;
}

export const segmentMachine = setup({
  types: {} as { context: SegmentContext; input: SegmentContext; events: SegmentEvent; emitted: Message },
  actions: {
    ok: emit(({ event }) => returned(field(event, 'task'), 'ok')),
    state: emit(({ event }) => returned(field(event, 'task'), 'state')),
    goToMailbox: emit(({ context, event }) => ({
      type: 'deliver',
      to: argument(event, 'mailbox'),
      segment: context.name,
    })),
  },
}).createMachine({
  id: 'segment',
  description: 'A message. It has no owner: any task may send it, unless it is queued on a mailbox.',
  context: ({ input }) => input,
  initial: 'loose',
  states: {
    loose: { on: { MB$SEND: { actions: ['goToMailbox', 'ok'] }, queued: 'queued' } },
    queued: { on: { MB$SEND: { actions: 'state' }, taken: 'loose' } },
  },
} as const satisfies ChartOf<SegmentEvent, SegmentContext>);
