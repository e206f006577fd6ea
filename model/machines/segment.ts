import { type AnyStateMachine, emit, setup } from 'xstate';
import { type Message, type Received, returned } from './messages.js';

export interface SegmentContext {
  readonly name: string;
}

type Event = Received<'MB$SEND' | 'queued' | 'taken'>;

export const segmentMachine: AnyStateMachine = setup({
  types: {} as { context: SegmentContext; input: SegmentContext; events: Event; emitted: Message },
  actions: {
    ok: emit(({ event }) => returned(event.task, 'ok')),
    state: emit(({ event }) => returned(event.task, 'state')),
    goToMailbox: emit(({ context, event }) => ({ type: 'deliver', to: event.call.mailbox, segment: context.name })),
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
});
