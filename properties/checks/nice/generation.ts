// Trials, from fast-check.

import fc, { type Arbitrary } from 'fast-check';
import { type Delay, INBOXES, SENDERS } from '../../../impl/nice/rig/firmware.js';
import { MAX_LENGTH, STATIONS } from '../../../model/nice/frames.js';
import { MOST_STRAYS, MOST_TRIES } from '../../../model/nice/machine.js';
import {
  AT_ONCE,
  type FaultBurst,
  FORGERIES,
  type Forgery,
  type Round,
  round,
  type Send,
  send,
  type Trial,
  trialOf,
} from './trial.js';

const MOST_BOARDS = 3;
/** So many copies that enough get through a ring that overflows. */
const FLOOD: number = 10 * MOST_STRAYS;

/** Shrinks towards the first choice. */
function weighted<Value>(...choices: readonly (readonly [number, Arbitrary<Value>])[]): Arbitrary<Value> {
  return fc.oneof({ withCrossShrink: true }, ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

function between(min: number, max: number): Arbitrary<number> {
  return fc.integer({ min, max });
}

function delays(mostTicks: number): Arbitrary<Delay> {
  return weighted([1, fc.constant(AT_ONCE)], [2, fc.record({ ticks: fc.nat(mostTicks), turns: fc.nat(255) })]);
}

const boards: Arbitrary<number> = fc.nat(MOST_BOARDS - 1);

const sends: Arbitrary<Send> = fc.record({
  from: boards,
  to: weighted<Send['to']>([20, boards], [1, fc.constantFrom('absent', 'illegal')]),
  task: fc.nat(SENDERS.length - 1),
  mailbox: weighted([12, fc.nat(INBOXES.length - 1)], [1, fc.constantFrom(INBOXES.length, 255)]),
  length: weighted([8, fc.nat(8)], [2, fc.nat(MAX_LENGTH)], [1, fc.constantFrom(MAX_LENGTH, MAX_LENGTH + 1, 255)]),
  times: weighted([2, fc.constant(1)], [1, between(2, 4)]),
  before: delays(3),
});

function burstsOf(fate: Arbitrary<FaultBurst['fate']>, frames: Arbitrary<number>): Arbitrary<FaultBurst> {
  return fc.record({ fate, frames, strikes: fc.constantFrom('all', 'answers', 'requests') });
}

function repeats(copies: Arbitrary<number>): Arbitrary<FaultBurst['fate']> {
  return fc.record({ kind: fc.constant('repeated'), copies, after: weighted([1, fc.constant(0)], [2, fc.nat(12)]) });
}

const bursts: Arbitrary<FaultBurst> = weighted(
  [3, burstsOf(fc.constant({ kind: 'intact' }), between(1, 6))],
  [2, burstsOf(fc.constant({ kind: 'lost' }), between(1, 2))],
  [2, burstsOf(fc.constant({ kind: 'lost' }), between(MOST_TRIES, 3 * MOST_TRIES))],
  [
    3,
    burstsOf(
      fc.record({ kind: fc.constant('corrupted'), at: fc.nat(600), pattern: between(1, 0xffff) }),
      between(1, 3),
    ),
  ],
  [2, burstsOf(fc.record({ kind: fc.constant('late'), after: between(1, 20) }), between(1, 2 * MOST_TRIES))],
  [1, burstsOf(fc.record({ kind: fc.constant('cut'), keep: fc.nat(80) }), between(1, 2))],
  [3, burstsOf(repeats(between(1, 3)), between(1, 4))],
  [1, burstsOf(repeats(between(MOST_STRAYS, FLOOD)), fc.constant(1))],
  [1, burstsOf(fc.record({ kind: fc.constant('forged'), as: fc.constantFrom(...FORGERIES) }), between(1, 3))],
);

const rounds: Arbitrary<Round> = fc.record({
  restart: weighted<number | null>([5, fc.constant(null)], [1, boards]),
  sends: fc.array(sends, { minLength: 1, maxLength: 8, size: 'max' }),
  faults: fc.array(bursts, { maxLength: 12, size: 'max' }),
  holds: fc.array(delays(25), { maxLength: 5, size: 'max' }),
});

export const trials: Arbitrary<Trial> = fc.record({
  stations: fc.uniqueArray(fc.nat(STATIONS - 1), { minLength: 2, maxLength: MOST_BOARDS }),
  rounds: fc.array(rounds, { minLength: 1, maxLength: 2 }),
  schedule: fc.array(fc.nat(1023), { maxLength: 40, size: 'max' }),
});

const LOST_REQUESTS = { fate: { kind: 'lost' }, strikes: 'requests' } as const;
const ANSWER_FLOOD: FaultBurst = { fate: { kind: 'repeated', copies: FLOOD, after: 1 }, frames: 1, strikes: 'answers' };

/** Trials that random generation would take too long to find. */
export const BUILT_TRIALS: readonly Trial[] = [
  // Old answers flood a message, and then a probe, that get none of their own.
  trialOf(
    round([send()]),
    round([send({ times: 2 })], { faults: [ANSWER_FLOOD, { ...LOST_REQUESTS, frames: 1 }] }),
    round([send()]),
    round([send(), send({ to: 'absent' })], { faults: [ANSWER_FLOOD] }),
  ),
  // The receiver restarts, and then the sender.
  trialOf(round([send()]), round([send({ times: 2 })], { restart: 1 }), round([send()], { restart: 0 })),
  // Every forgery, of a message.
  trialOf(round([send()]), round([send({ times: FORGERIES.length })], { faults: FORGERIES.map(forgedRequest) })),
  // The numbers wrap, with a failed send just before and late copies on either side.
  trialOf(
    round([send({ times: 253 })]),
    round([send({ times: 6 })], {
      faults: [
        { fate: { kind: 'lost' }, frames: MOST_TRIES, strikes: 'answers' },
        { fate: { kind: 'repeated', copies: 1, after: 3 }, frames: 12, strikes: 'all' },
      ],
    }),
  ),
  // So many sends fail that a number counted by the send would come round to the last one delivered.
  trialOf(round([send()]), round([send({ times: 256 })], { faults: [{ ...LOST_REQUESTS, frames: 255 * MOST_TRIES }] })),
];

function forgedRequest(as: Forgery): FaultBurst {
  return { fate: { kind: 'forged', as }, frames: 1, strikes: 'requests' };
}
