import { type AnyStateMachine, emit, setup } from 'xstate';
import type { Rules } from '../../vocabulary/index.js';
import type { SegmentContext } from '../segment.js';
import { argument, type ChartOf, field } from '../typing.js';
import { answered, type Message, type SegmentEvent } from './messages.js';
import { statesWhen, when } from './parts.js';

const segment = setup({
  types: {} as { context: SegmentContext; input: SegmentContext; events: SegmentEvent; emitted: Message },
  actions: {
    state: emit(({ event }) => answered(field(event, 'task'), 'state')),
    goToMailbox: emit(({ context, event }) => ({
      type: 'deliver',
      to: argument(event, 'mailbox'),
      task: field(event, 'task'),
      segment: context.name,
    })),
  },
});

export function segmentMachineFor({ resend }: Rules): AnyStateMachine {
  const refuses = resend === 'state';
  return segment.createMachine({
    id: 'segment',
    description: `A message. It has no owner: anyone may send it, ${refuses ? 'unless' : 'even if'} it is queued on a mailbox.`,
    context: ({ input }) => input,
    initial: 'loose',
    states: {
      loose: { on: { MB$SEND: { actions: 'goToMailbox' }, queued: when(refuses, 'queued') } },
      ...statesWhen(refuses, { queued: { on: { MB$SEND: { actions: 'state' }, taken: 'loose' } } }),
    },
  } as const satisfies ChartOf<SegmentEvent, SegmentContext>);
}
