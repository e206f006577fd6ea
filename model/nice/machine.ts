// NICE at one station. The paper says only what NICE is for, so the protocol is ours: stop and wait, with a number for
// each frame and a verdict for each number.

import { assign, emit, setup } from 'xstate';
import { type ChartOf, field } from '../machines/typing.js';
import type { MailboxMessage, NiceEffect, NiceEvent } from './events.js';
import {
  type Bytes,
  codeOf,
  decode,
  encode,
  type Frame,
  headerOf,
  isWhole,
  KIND,
  MAX_LENGTH,
  type Outcome,
  STATIONS,
} from './frames.js';

export const MOST_TRIES: number = 5;
export const MOST_STRAYS: number = 8;
/** How long an answer is waited for, if a tick is 10 ms. */
export const TIMEOUT_TICKS: number = 6;

export interface StationInput {
  readonly station: number;
  /** How many mailboxes other stations may send to. */
  readonly mailboxes: number;
}

/** Each region has fields of its own. Those that are by station have no entry at boot. */
interface Context extends StationInput {
  readonly links: Readonly<Record<number, { readonly settled: boolean; readonly number: number }>>;
  readonly message: MailboxMessage;
  readonly outgoing: Frame;
  readonly tries: number;
  readonly strays: number;

  readonly peers: Readonly<Record<number, { readonly expected: number; readonly verdict: Outcome }>>;
  readonly incoming: Frame;
}

interface GuardArguments {
  readonly context: Context;
  readonly event: NiceEvent;
}

const NO_FRAME: Frame = { to: 0, from: 0, kind: 0, number: 0, expected: 0, code: 0, text: [] };

export const niceMachine = setup({
  types: {} as { context: Context; input: StationInput; events: NiceEvent; emitted: NiceEffect },
  guards: {
    isOutOfRange: ({ event }) =>
      field(event, 'message').to >= STATIONS || field(event, 'message').text.length > MAX_LENGTH,
    isSettled: ({ context, event }) => context.links[field(event, 'message').to]?.settled === true,
    isAwaited: ({ context: { outgoing }, event }) =>
      frameOf(event).from === outgoing.to && frameOf(event).number === outgoing.number,
    isLastStray: ({ context }) => context.strays + 1 === MOST_STRAYS,
    isLastTry: ({ context }) => context.tries === MOST_TRIES,

    isDamaged: ({ event }) => !isWhole(bytesOf(event)),
    isForeign: ({ event }) => frameOf(event).from >= STATIONS || frameOf(event).kind > KIND.answer,
    isAnswer: ({ event }) => frameOf(event).kind === KIND.answer,
    isFirstHeard: ({ context, event }) => context.peers[frameOf(event).from] === undefined,
    isRepeat: (args) => successor(frameOf(args.event).number) === expectedIn(args),
    isOutOfStep: (args) => frameOf(args.event).number !== expectedIn(args),
    isProbe: ({ event }) => frameOf(event).kind === KIND.probe,
    hasNoMailbox: ({ context, event }) => frameOf(event).code >= context.mailboxes,
  },
  actions: {
    keepLetter: assign(({ event }) => ({ message: field(event, 'message') })),
    frameProbe: assign(({ context }) => framed(context, { kind: KIND.probe })),
    frameMessage: assign(({ context }) =>
      framed(context, { kind: KIND.message, code: context.message.mailbox, text: context.message.text }),
    ),
    transmit: emit(({ context }) => ({ type: 'transmit', bytes: encode(context.outgoing) })),
    await: emit({ type: 'await', ticks: TIMEOUT_TICKS }),
    recycle: emit({ type: 'recycle' }),
    countTry: assign(({ context }) => ({ tries: context.tries + 1 })),
    countStray: assign(({ context }) => ({ strays: context.strays + 1 })),
    settle: assign(({ context, event }) => ({
      links: { ...context.links, [context.message.to]: { settled: true, number: frameOf(event).expected } },
    })),
    reportVerdict: emit(({ event }) => ({ type: 'report', status: frameOf(event).code })),
    reportOutOfRange: emit({ type: 'report', status: codeOf('outOfRange') }),
    reportUnreachable: emit({ type: 'report', status: codeOf('unreachable') }),
    reportUnanswered: emit({ type: 'report', status: codeOf('unanswered') }),

    keepFrame: assign(({ event }) => ({ incoming: frameOf(event) })),
    takeSpare: emit({ type: 'take', from: 'spares' }),
    passOn: emit(({ context }) => ({ type: 'passOn', header: headerOf(context.incoming) })),
    takeFromPool: emit({ type: 'take', from: 'pool' }),
    deliver: emit(({ context: { incoming } }) => ({
      type: 'deliver',
      mailbox: incoming.code,
      origin: incoming.from,
      text: incoming.text,
    })),
    judgeDelivered: assign(({ context }) => judged(context, 'delivered')),
    judgeNoSegment: assign(({ context }) => judged(context, 'noSegment')),
    judgeNoMailbox: assign(({ context }) => judged(context, 'noMailbox')),
    judgeRestarted: assign(({ context }) => judged(context, 'restarted')),
    answerVerdict: emit(({ context }) => answer(context, context.peers[context.incoming.from].verdict)),
    answerRestarted: emit(({ context }) => answer(context, 'restarted')),
  },
}).createMachine({
  id: 'nice',
  description: 'One station on SERBUS. Its two halves share nothing: answers pass from one to the other in segments.',
  context: ({ input }) => ({
    ...input,
    links: {},
    message: { to: 0, mailbox: 0, text: [] },
    outgoing: NO_FRAME,
    tries: 0,
    strays: 0,
    peers: {},
    incoming: NO_FRAME,
  }),
  type: 'parallel',
  states: {
    sender: {
      description:
        'The task whose turn it is. A link is settled if its last frame was answered; if not, a probe goes first.',
      initial: 'idle',
      states: {
        idle: {
          on: {
            send: [
              { guard: 'isOutOfRange', actions: 'reportOutOfRange' },
              { guard: 'isSettled', target: 'sending', actions: 'keepLetter' },
              { target: 'probing', actions: 'keepLetter' },
            ],
          },
        },
        probing: {
          entry: ['frameProbe', 'transmit', 'await'],
          on: {
            answer: [
              { guard: 'isAwaited', target: 'sending', actions: ['recycle', 'settle'] },
              { guard: 'isLastStray', target: 'idle', actions: ['recycle', 'reportUnreachable'] },
              { actions: ['recycle', 'countStray', 'await'] },
            ],
            timeout: [
              { guard: 'isLastTry', target: 'idle', actions: 'reportUnreachable' },
              { actions: ['countTry', 'transmit', 'await'] },
            ],
          },
        },
        sending: {
          entry: ['frameMessage', 'transmit', 'await'],
          on: {
            answer: [
              { guard: 'isAwaited', target: 'idle', actions: ['recycle', 'settle', 'reportVerdict'] },
              { guard: 'isLastStray', target: 'idle', actions: ['recycle', 'reportUnanswered'] },
              { actions: ['recycle', 'countStray', 'await'] },
            ],
            timeout: [
              { guard: 'isLastTry', target: 'idle', actions: 'reportUnanswered' },
              { actions: ['countTry', 'transmit', 'await'] },
            ],
          },
        },
      },
    },
    receiver: {
      description: "NICE's own task. It judges each number once, and gives a repeat the same verdict again.",
      initial: 'listening',
      states: {
        listening: {
          on: {
            frame: [
              { guard: 'isDamaged' },
              { guard: 'isForeign' },
              { guard: 'isAnswer', target: 'passingOn', actions: 'keepFrame' },
              { guard: 'isFirstHeard', actions: ['keepFrame', 'judgeRestarted', 'answerVerdict'] },
              { guard: 'isRepeat', actions: ['keepFrame', 'answerVerdict'] },
              { guard: 'isOutOfStep', actions: ['keepFrame', 'answerRestarted'] },
              { guard: 'isProbe', actions: ['keepFrame', 'judgeRestarted', 'answerVerdict'] },
              { guard: 'hasNoMailbox', actions: ['keepFrame', 'judgeNoMailbox', 'answerVerdict'] },
              { target: 'delivering', actions: 'keepFrame' },
            ],
          },
        },
        passingOn: {
          entry: 'takeSpare',
          on: { segment: { target: 'listening', actions: 'passOn' }, noSegment: 'listening' },
        },
        delivering: {
          entry: 'takeFromPool',
          on: {
            segment: { target: 'listening', actions: ['deliver', 'judgeDelivered', 'answerVerdict'] },
            noSegment: { target: 'listening', actions: ['judgeNoSegment', 'answerVerdict'] },
          },
        },
      },
    },
  },
} as const satisfies ChartOf<NiceEvent, StationInput>);

function bytesOf(event: NiceEvent): Bytes {
  return event.type === 'answer' ? event.header : field(event, 'bytes');
}

function frameOf(event: NiceEvent): Frame {
  return decode(bytesOf(event));
}

function expectedIn({ context, event }: GuardArguments): number {
  return context.peers[frameOf(event).from].expected;
}

function successor(number: number): number {
  return (number + 1) % 256;
}

/** The link keeps its number, and is unsettled until that is answered. */
function framed({ station, links, message: { to } }: Context, fields: Partial<Frame>): Partial<Context> {
  const number = links[to]?.number ?? 0;
  return {
    outgoing: { ...NO_FRAME, to, from: station, number, ...fields },
    links: { ...links, [to]: { settled: false, number } },
    tries: 1,
    strays: 0,
  };
}

function judged({ peers, incoming }: Context, verdict: Outcome): Partial<Context> {
  return { peers: { ...peers, [incoming.from]: { expected: successor(incoming.number), verdict } } };
}

function answer({ station, peers, incoming: { from, number } }: Context, verdict: Outcome): NiceEffect {
  const { expected } = peers[from];
  const frame = { to: from, from: station, kind: KIND.answer, number, expected, code: codeOf(verdict), text: [] };
  return { type: 'transmit', bytes: encode(frame) };
}
