// Scenarios for races: those that `verify` plays, steered again and again to where an interrupt would matter.

import fc from 'fast-check';
import {
  CALL_NAMES,
  type CallName,
  type ExchangeDeclaration,
  type ExchangeState,
  type Step,
  type System,
} from '../../../model/vocabulary/index.js';
import { addBody, addRandomStep } from '../../harness/generation/patterns.js';
import { probeSomething } from '../../harness/generation/probes.js';
import { type Profile, profiles, type Theme } from '../../harness/generation/profile.js';
import type { Random, Weighted } from '../../harness/generation/random.js';
import { ScenarioBuilder } from '../../harness/generation/scenario-builder.js';
import {
  becomeOwner,
  call,
  ensureRunning,
  exchangeState,
  repeat,
  ticksToNextDeadline,
} from '../../harness/generation/steering.js';
import { drawSystem } from '../../harness/generation/systems.js';

export interface RaceScenario {
  readonly kind: 'random' | 'carry' | 'crowd';
  readonly system: System;
  readonly profile: Profile;
  /** Played with no race. */
  readonly setUp: readonly Step[];
  /** Each is raced from the state that the set-up leaves. */
  readonly alternatives: readonly Step[];
  /** Raced one after another, from that state too. */
  readonly steps: readonly Step[];
}

/** In the other themes a snapshot or a step is slow. What is large in them is left to carries.ts and crowds.ts. */
const THEMES: readonly Theme[] = ['plain', 'severalTasks', 'classes'];
/** Every run has these, so that an interrupt has someone to wake. */
const WAITING_CALLS: Weighted<CallName> = [
  [1, 'IT$CNNW'],
  [1, 'IT$TSIW'],
  [1, 'IT$SIGN'],
  [1, 'TS$DLAY'],
];
const LONGEST_BODY: number = 30;
/** This many positions can be taken before a wait without making the scenario long. */
const FEW_POSITIONS: number = 3;
const ROUNDS: number = 8;
const PROFILES: fc.Arbitrary<Profile> = profiles(CALL_NAMES);

const SET_UPS: Weighted<(builder: ScenarioBuilder) => unknown> = [
  [3, awaitPosition],
  [2, approachMargin],
  [2, approachDeadline],
  [1, probeSomething],
];

export function drawScenario(random: Random, profile: Profile): RaceScenario {
  const waiters = random.pick([0, 0, 1, 1, 2, 2, 3]);
  const builder = new ScenarioBuilder(random, profile, withRoomFor(waiters, drawSystem(random, profile)));
  repeat(waiters, () => awaitPosition(builder));
  addBody(builder);
  for (let round = 0; round < ROUNDS && ensureRunning(builder); round++) {
    random.weighted(SET_UPS)(builder);
    for (let left = random.between(1, 4); left > 0; left--) addRandomStep(builder);
  }
  return { kind: 'random', system: builder.system, profile, setUp: [], alternatives: [], steps: builder.steps };
}

export function drawProfile(random: Random): Profile {
  const [drawn] = fc.sample(PROFILES, { seed: random.between(0, 2 ** 31 - 1), numRuns: 1 });
  return {
    ...drawn,
    theme: THEMES.includes(drawn.theme) ? drawn.theme : 'plain',
    calls: [...drawn.calls, ...WAITING_CALLS],
    length: Math.min(drawn.length, LONGEST_BODY),
  };
}

/** Grows the system to an exchange for each waiter, two at least, and one task more than the waiters. */
function withRoomFor(waiters: number, system: System): System {
  const [tasks, exchanges] = [[...system.tasks], [...system.exchanges]];
  const usable = (): number => exchanges.filter(({ filled }: ExchangeDeclaration) => filled <= FEW_POSITIONS).length;
  while (tasks.length <= waiters) tasks.push({ ...tasks[0], name: `t${tasks.length + 1}` });
  while (exchanges.length < 2 || usable() < waiters) {
    exchanges.push({ name: `x${exchanges.length + 1}`, size: 3, low: 1, high: 1, filled: 0 });
  }
  return { ...system, tasks, exchanges };
}

/** A task takes positions until it has to wait for one. */
function awaitPosition(builder: ScenarioBuilder): boolean {
  const unawaited = builder.state.exchanges.filter(
    ({ name, filled }: ExchangeState) =>
      filled <= FEW_POSITIONS && !builder.state.tasks.some(({ wait }) => wait?.object === name),
  );
  if (unawaited.length === 0) return false;
  const { name: exchange, filled } = builder.random.pick(unawaited);
  if (!becomeOwner(builder, exchange)) return false;
  repeat(filled + 1, () => call(builder, ['IT$TSIW'], { exchange }));
  return true;
}

/** Brings a counter to where the next signal or acknowledgement changes the flow, and has its task make a few calls. */
function approachMargin(builder: ScenarioBuilder): void {
  const { random } = builder;
  const { name: exchange, size, low, high } = random.pick(builder.system.exchanges);
  if (!becomeOwner(builder, exchange)) return;
  const { filled, held } = exchangeState(builder, exchange);
  const missing = random.pick([low, high, size - 1, size]) - filled - held;
  repeat(missing < 10 ? missing : 0, () => builder.add({ op: 'IT$SIGN', exchange }));
  const ops = ['IT$ENAB', 'IT$DISA', 'IT$TSNW', 'IT$TSIW', 'IT$ACKN', 'IT$ACKN', 'IT$DCON'] as const;
  repeat(random.between(1, 5), () => builder.add({ op: random.pick(ops), exchange }, 0.5));
}

/** Leaves a deadline one tick away. */
function approachDeadline(builder: ScenarioBuilder): boolean {
  const ticks = ticksToNextDeadline(builder);
  return ticks === undefined
    ? call(builder, ['TS$DLAY'], { ticks: builder.random.between(1, 2) })
    : builder.tick(ticks - 1);
}
