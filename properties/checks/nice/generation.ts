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
  type Order,
  order,
  type Round,
  round,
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

function dawdles(mostTicks: number): Arbitrary<Delay> {
  return weighted([1, fc.constant(AT_ONCE)], [2, fc.record({ ticks: fc.nat(mostTicks), turns: fc.nat(255) })]);
}

const boards: Arbitrary<number> = fc.nat(MOST_BOARDS - 1);

const orders: Arbitrary<Order> = fc.record({
  from: boards,
  to: weighted<Order['to']>([20, boards], [1, fc.constantFrom('absent', 'illegal')]),
  task: fc.nat(SENDERS.length - 1),
  mailbox: weighted([12, fc.nat(INBOXES.length - 1)], [1, fc.constantFrom(INBOXES.length, 255)]),
  length: weighted([8, fc.nat(8)], [2, fc.nat(MAX_LENGTH)], [1, fc.constantFrom(MAX_LENGTH, MAX_LENGTH + 1, 255)]),
  times: weighted([2, fc.constant(1)], [1, between(2, 4)]),
  before: dawdles(3),
});

function spellsOf(fate: Arbitrary<FaultBurst['fate']>, frames: Arbitrary<number>): Arbitrary<FaultBurst> {
  return fc.record({ fate, frames, strikes: fc.constantFrom('all', 'answers', 'requests') });
}

function repeats(copies: Arbitrary<number>): Arbitrary<FaultBurst['fate']> {
  return fc.record({ kind: fc.constant('repeated'), copies, after: weighted([1, fc.constant(0)], [2, fc.nat(12)]) });
}

const spells: Arbitrary<FaultBurst> = weighted(
  [3, spellsOf(fc.constant({ kind: 'intact' }), between(1, 6))],
  [2, spellsOf(fc.constant({ kind: 'lost' }), between(1, 2))],
  [2, spellsOf(fc.constant({ kind: 'lost' }), between(MOST_TRIES, 3 * MOST_TRIES))],
  [
    3,
    spellsOf(
      fc.record({ kind: fc.constant('corrupted'), at: fc.nat(600), pattern: between(1, 0xffff) }),
      between(1, 3),
    ),
  ],
  [2, spellsOf(fc.record({ kind: fc.constant('late'), after: between(1, 20) }), between(1, 2 * MOST_TRIES))],
  [1, spellsOf(fc.record({ kind: fc.constant('cut'), keep: fc.nat(80) }), between(1, 2))],
  [3, spellsOf(repeats(between(1, 3)), between(1, 4))],
  [1, spellsOf(repeats(between(MOST_STRAYS, FLOOD)), fc.constant(1))],
  [1, spellsOf(fc.record({ kind: fc.constant('forged'), as: fc.constantFrom(...FORGERIES) }), between(1, 3))],
);

const rounds: Arbitrary<Round> = fc.record({
  restart: weighted<number | null>([5, fc.constant(null)], [1, boards]),
  orders: fc.array(orders, { minLength: 1, maxLength: 8, size: 'max' }),
  weather: fc.array(spells, { maxLength: 12, size: 'max' }),
  holds: fc.array(dawdles(25), { maxLength: 5, size: 'max' }),
});

export const trials: Arbitrary<Trial> = fc.record({
  stations: fc.uniqueArray(fc.nat(STATIONS - 1), { minLength: 2, maxLength: MOST_BOARDS }),
  rounds: fc.array(rounds, { minLength: 1, maxLength: 2 }),
  schedule: fc.array(fc.nat(1023), { maxLength: 40, size: 'max' }),
});

const LOST_REQUESTS = { fate: { kind: 'lost' }, strikes: 'requests' } as const;
const ANSWER_FLOOD: FaultBurst = { fate: { kind: 'repeated', copies: FLOOD, after: 1 }, frames: 1, strikes: 'answers' };

/** What chance would take too long to find. */
export const BUILT_TRIALS: readonly Trial[] = [
  // Old answers flood a message, and then a probe, that get none of their own.
  trialOf(
    round([order()]),
    round([order({ times: 2 })], { weather: [ANSWER_FLOOD, { ...LOST_REQUESTS, frames: 1 }] }),
    round([order()]),
    round([order(), order({ to: 'absent' })], { weather: [ANSWER_FLOOD] }),
  ),
  // The receiver restarts, and then the sender.
  trialOf(round([order()]), round([order({ times: 2 })], { restart: 1 }), round([order()], { restart: 0 })),
  // Every forgery, of a message.
  trialOf(round([order()]), round([order({ times: FORGERIES.length })], { weather: FORGERIES.map(forgedRequest) })),
  // The numbers wrap, with a failed send just before and late copies on either side.
  trialOf(
    round([order({ times: 253 })]),
    round([order({ times: 6 })], {
      weather: [
        { fate: { kind: 'lost' }, frames: MOST_TRIES, strikes: 'answers' },
        { fate: { kind: 'repeated', copies: 1, after: 3 }, frames: 12, strikes: 'all' },
      ],
    }),
  ),
  // So many sends fail that a number counted by the send would come round to the last one delivered.
  trialOf(
    round([order()]),
    round([order({ times: 256 })], { weather: [{ ...LOST_REQUESTS, frames: 255 * MOST_TRIES }] }),
  ),
];

function forgedRequest(as: Forgery): FaultBurst {
  return { fate: { kind: 'forged', as }, frames: 1, strikes: 'requests' };
}
