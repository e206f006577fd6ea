// States in which one more tick, unit or signal carries into a high byte, changes a sign bit or wraps. A value that is
// read or written a byte at a time is torn only there: a clock that goes from 00FFH to 0100H can be read as 01FFH.

import {
  CALL_NAMES,
  CALLS,
  type CallName,
  type ExchangeDeclaration,
  plainSystem,
  type Step,
  type System,
  TIME_CHAIN_COUNTS,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { type Arguments, chooseCall } from '../../harness/generation/arguments.js';
import { clamp, HALF_RANGE, wrap } from '../../harness/generation/edges.js';
import type { Profile } from '../../harness/generation/profile.js';
import type { Random } from '../../harness/generation/random.js';
import { ScenarioBuilder } from '../../harness/generation/scenario-builder.js';
import { exchangeState, repeat } from '../../harness/generation/steering.js';
import type { RaceScenario } from './scenarios.js';

const DISTANCES: readonly number[] = [1, 1, 1, 2, 2, 45, 255, 256, 257, HALF_RANGE - 1];
/** As an absolute limit, these have passed. As a relative one, all but the first are far off. */
const PASSED: readonly number[] = [0, -1, -255, -256, HALF_RANGE, HALF_RANGE + 1];
const CALLS_TRIED: number = 12;
/** A call with a number is the likelier to meet a carry. */
const WEIGHTED_CALLS: readonly (readonly [number, CallName])[] = CALL_NAMES.map((op: CallName) => {
  const numeric = CALLS[op].args.some((name: string): boolean => ['units', 'count', 'until', 'ticks'].includes(name));
  return [op === 'TS$WAIT' || op === 'SF$SEND' ? 5 : numeric ? 3 : 1, op];
});

/** The last value before a carry. */
export function beforeCarry(random: Random): number {
  return random.pick([0xff, 0xff, HALF_RANGE - 1, WORD_MAX, WORD_MAX, 0x100 * random.between(1, 254) + 0xff]);
}

/** No tick comes before the race, so the clock is still at its edge. */
export function drawCarries(random: Random, profile: Profile): RaceScenario {
  const waiters = random.between(0, 3);
  const builder = new ScenarioBuilder(random, profile, drawSystem(random, waiters + random.pick([1, 2, 2, 2, 3])));
  for (let left = waiters; left > 0; left--) addWaiter(builder);
  if (random.chance(0.8)) holdPositions(builder);
  const calls = Array.from({ length: CALLS_TRIED }, () => callAtEdge(builder, random.weighted(WEIGHTED_CALLS)));
  const alternatives: Step[] = [{ op: 'tick' }, ...calls];
  return { kind: 'carry', system: builder.system, profile, setUp: builder.steps, alternatives, steps: [] };
}

function drawSystem(random: Random, tasks: number): System {
  const count = (): number => wrap(beforeCarry(random) + random.pick([0, 0, 1, 1, 2, -1]));
  return {
    ...plainSystem(...Array.from({ length: tasks }, (_: unknown, index: number) => `t${index + 1}`)),
    timeChains: random.pick(TIME_CHAIN_COUNTS),
    clock: wrap(beforeCarry(random) + random.pick([0, 0, 0, 0, 0, -1, 1])),
    semaphores: ['s1', 's2'].map((name: string) => ({ name, count: count() })),
    segments: [{ name: 'g1' }, { name: 'g2' }],
    mailboxes: [{ name: 'm1', segments: random.pick([[], [], ['g1']]) }],
    exchanges: [drawRing(random, 'x1'), { ...drawRing(random, 'x2'), filled: 0 }],
  };
}

/** The counter is about to reach a margin, the end, or 128. */
function drawRing(random: Random, name: string): ExchangeDeclaration {
  const size = random.pick([255, 255, 255, 254, 128, 129]);
  const margin = (): number => Math.min(size, random.pick([1, 127, 128, 129, size - 2, size - 1, size]));
  const [low, high] = [margin(), margin()].sort((a: number, b: number) => a - b);
  const filled = random.pick([0, 127, 128, low, high, high + 1, size - 1, size - 1, size, size]);
  return { name, size, low, high, filled: Math.min(size, filled) };
}

function addWaiter(builder: ScenarioBuilder): void {
  const { random, state } = builder;
  const ticks = random.pick(DISTANCES);
  const { count } = state.semaphores[1];
  const kind = random.between(0, 3);
  if (kind === 0 && state.exchanges[1].connected === null) {
    builder.addAlways({ op: 'IT$CNNW', exchange: 'x2' });
    builder.addAlways({ op: 'IT$TSIW', exchange: 'x2' });
  } else if (kind === 1 || count === WORD_MAX) builder.addAlways({ op: 'TS$DLAY', ticks });
  else {
    // A small request behind a large one is served by the tick that ends the large one.
    const units = state.semaphores[1].waiters.length > 0 ? random.between(1, 2) : count + 1;
    builder.addAlways({ op: 'SF$RCRW', semaphore: 's2', units, ticks });
  }
}

/** The running task connects to the first ring, and holds none, a few or very many of its positions. */
function holdPositions(builder: ScenarioBuilder): void {
  const { random } = builder;
  const exchange = 'x1';
  builder.addAlways({ op: 'IT$CNNW', exchange });
  if (random.chance(0.6)) builder.addAlways({ op: 'IT$ENAB', exchange });
  const wanted = random.pick([0, 1, 1, 1, 2, 2, 128, 255]);
  repeat(Math.min(wanted, exchangeState(builder, exchange).filled), () => {
    builder.addAlways({ op: 'IT$TSNW', exchange });
    return true;
  });
}

function callAtEdge(builder: ScenarioBuilder, op: CallName): Step {
  const { random, state } = builder;
  const { name: semaphore, count } = random.pick(state.semaphores);
  const distance = random.pick(random.chance(0.75) ? DISTANCES : PASSED);
  const units = random.pick([1, 1, 2, 0xff, 0x100, count - 1, count, count + 1, WORD_MAX - count]);
  const given: Arguments = {
    semaphore,
    units: clamp(units, 1, WORD_MAX),
    count: wrap(count + random.pick([-1, 1])),
    ticks: wrap(distance),
    until: wrap(state.clock + distance),
  };
  return chooseCall(builder, op, given) as Step;
}
