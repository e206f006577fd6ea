// Random scenarios, as a fast-check arbitrary. Each is made in four stages:
//
// 1. Draw a profile: which calls the run makes, how often, and in which respect it is large.
// 2. Draw a system that suits the profile.
// 3. Add steps, each chosen from the state that the earlier ones lead to. If a task waits for 3 units and the count
//    is 1, for example, a send of 1, 2 or 3 units is likely, as the outcome changes at 2.
// 4. Add probes, which are steps whose results reveal the final state.

import fc from 'fast-check';
import type { Chooser, Freedom } from '../../../impl/reference/choices.js';
import type { CallName, Rules, Scenario, System } from '../../../model/vocabulary/index.js';
import { areTermesRules } from '../../../model/vocabulary/index.js';
import { callsUnder, isRestricted } from './domain.js';
import { drawEnvironment } from './environments.js';
import { addBody } from './patterns.js';
import { probeEverything } from './probes.js';
import { type Profile, profiles } from './profile.js';
import { Random, seededRandom } from './random.js';
import { ScenarioBuilder } from './scenario-builder.js';
import { drawSystem } from './systems.js';

export interface GenerationLimits {
  /** The calls that may be made; all 29 if absent. Ticks are part of every run. */
  readonly calls?: readonly CallName[];
  /** Random if absent. */
  readonly system?: System;
  /** The rules of random systems; TERMES's if absent. A given system has its own. */
  readonly rules?: Rules;
  /** Whether sends may come from interrupts. If absent, they may under rules with preemption or free tie-breaking. */
  readonly interrupts?: boolean;
}

/** The limits with their defaults. `rules` is absent for TERMES's. */
export function settledLimits(limits: GenerationLimits): {
  rules?: Rules;
  calls: readonly CallName[];
  interrupts: boolean;
} {
  const given = (limits.system ?? limits).rules;
  const rules = areTermesRules(given) ? undefined : given;
  return { rules, calls: callsUnder(rules, limits.calls), interrupts: limits.interrupts ?? isRestricted(rules) };
}

class ScenarioArbitrary extends fc.Arbitrary<Scenario> {
  private readonly calls: readonly CallName[];
  private readonly interrupts: boolean;
  private readonly profiles: fc.Arbitrary<Profile>;

  constructor(
    private readonly limits: GenerationLimits,
    observationsOnly: boolean,
    private readonly leastLength: number,
  ) {
    super();
    const { rules, calls, interrupts } = settledLimits(limits);
    this.calls = calls;
    this.interrupts = interrupts;
    this.profiles = profiles(this.calls, observationsOnly, isRestricted(rules));
  }

  generate(source: fc.Random): fc.Value<Scenario> {
    const random = new Random(source);
    let profile = this.profiles.generate(source, undefined).value;
    if (profile.length < this.leastLength) profile = { ...profile, length: this.leastLength };
    if (this.interrupts) profile = { ...profile, interruptChance: random.pick([0.02, 0.1, 0.3, 0.6]) };
    const system = this.limits.system ?? drawSystem(random, profile, this.limits.rules);
    const builder = new ScenarioBuilder(random, profile, system, drawChooser(random, system));
    addBody(builder, this.calls);
    builder.calls = this.calls;
    probeEverything(builder);
    return new fc.Value({ system: builder.system, steps: builder.steps }, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Scenario {
    return false;
  }

  /** `../shrinking/arbitraries.ts` has the same scenarios with shrinking. */
  shrink(): fc.Stream<fc.Value<Scenario>> {
    return fc.Stream.nil();
  }
}

/**
 * The kernel under test may break ties otherwise than the reference that the steps were chosen for. So each run
 * assumes habits of its own, and some runs suit any kernel.
 */
function drawChooser(random: Random, { rules }: System): Chooser | undefined {
  if (rules?.tieBreak !== 'free' || random.chance(0.4)) return undefined;
  const takesLast: Partial<Record<Freedom, boolean>> = {};
  return (freedom: Freedom, answers: number): number => {
    takesLast[freedom] ??= random.chance(0.4);
    return takesLast[freedom] ? answers - 1 : 0;
  };
}

/**
 * With `observationsOnly`, large runs are more frequent, which suits a kernel that does not show its state. A run that
 * would be planned with fewer steps than `leastLength` is planned with that many.
 */
export function scenarios(
  limits: GenerationLimits = {},
  observationsOnly: boolean = false,
  leastLength: number = 0,
): fc.Arbitrary<Scenario> {
  return new ScenarioArbitrary(limits, observationsOnly, leastLength);
}

/** A run depends on the seed and its own number alone, so any worker can make any run. */
export function scenarioOfRun(arbitrary: fc.Arbitrary<Scenario>, seed: number, run: number): Scenario {
  const own = scramble(scramble(seed) + run);
  const [scenario] = fc.sample(arbitrary, { seed: own, numRuns: 1 });
  const environment = drawEnvironment(seededRandom(scramble(~own)), scenario.system);
  return environment ? { system: scenario.system, steps: scenario.steps, environment } : scenario;
}

/** This hash is one to one on 32 bits, so runs never share a seed, and consecutive runs get unrelated ones. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  const twice = Math.imul(once ^ (once >>> 16), 0x45d9f3b);
  return twice ^ (twice >>> 16);
}
