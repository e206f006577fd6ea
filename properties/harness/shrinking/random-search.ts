// A seeded random walk among failing scenarios of about the same length, for when no single edit helps. It keeps
// pools of those with n, n + 1 and n + 2 steps. Each round mutates some of them; a mutant that still fails joins its
// pool, and the first with fewer than n steps ends the search. For example, adding a spare task shortens nothing, but
// a later mutation may then drop the tick that woke the only task.

import {
  CALL_NAMES,
  type CallName,
  isInterruptSend,
  MANAGER_CALLS,
  type Scenario,
  type Step,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { isRestricted } from '../generation/domain.js';
import { addRandomStep } from '../generation/patterns.js';
import { probeSomething } from '../generation/probes.js';
import type { Profile } from '../generation/profile.js';
import { type Random, seededRandom } from '../generation/random.js';
import { ScenarioBuilder } from '../generation/scenario-builder.js';
import type { Candidate, CandidateTester, Constraints, Failing } from './candidates.js';
import { RESTRICTED_VARIATIONS, STEP_VARIATIONS, VARIATIONS } from './variations.js';

/** A round's candidates are all made before any is tested, so that pipelining cannot change the result. */
const ROUND: number = 48;
const POOL_SIZE: number = 24;
/** How many steps longer than the best a parent or a child is. */
const EXTRA_STEPS: readonly number[] = [0, 0, 0, 0, 1, 1, 2];
/** Each round is charged this much, so that the search ends even if every candidate is a repeat. */
const ROUND_COST: number = 200;

/** A failing scenario with fewer steps, if one is found before `tester.spent` reaches the limit. */
export async function randomSearch(
  start: Failing,
  tester: CandidateTester,
  limit: number,
  constraints: Constraints,
): Promise<Failing | undefined> {
  const { length } = start.scenario.steps;
  const random = seededRandom(length);
  const mutator = new Mutator(random, start.scenario, constraints, tester);
  const pools: Scenario[][] = [[start.scenario], [], []];
  for (; tester.spent < limit; tester.spent += ROUND_COST) {
    const round = Array.from({ length: ROUND }, (): Candidate => {
      const pool = pools[random.pick(EXTRA_STEPS)];
      return {
        scenario: mutator.childOf(random.pick(pool.length > 0 ? pool : pools[0]), length + random.pick(EXTRA_STEPS)),
      };
    });
    for await (const [failing] of tester.failing(round, limit)) {
      const pool = pools[failing.scenario.steps.length - length];
      if (pool === undefined) return failing;
      pool[pool.length < POOL_SIZE ? pool.length : random.between(0, POOL_SIZE - 1)] = failing.scenario;
    }
  }
  return undefined;
}

class Mutator {
  private readonly profile: Profile;

  constructor(
    private readonly random: Random,
    original: Scenario,
    private readonly constraints: Constraints,
    private readonly tester: CandidateTester,
  ) {
    const used = new Set(original.steps.map(({ op }: Step) => op));
    // Calls of a manager that the failure never touched could only lead to some other fault.
    const related = Object.values(MANAGER_CALLS).flatMap((calls: readonly CallName[]) =>
      calls === MANAGER_CALLS.task || calls.some((call: CallName) => used.has(call)) ? calls : [],
    );
    const calls = (constraints.calls ?? CALL_NAMES).filter((call: CallName) => related.includes(call));
    this.profile = {
      theme: 'plain',
      calls: calls.map((call: CallName) => [used.has(call) ? 4 : 1, call]),
      tickWeight: 0.2,
      edgeChance: 0.1,
      refusalChance: 0.5,
      interruptChance: original.steps.some(isInterruptSend) ? 0.2 : 0,
      // Also the run's allowance of ticks, which must reach the deadlines that the original reached.
      length: original.steps.reduce((sum: number, step: Step) => sum + ticksIn(step), 0),
    };
  }

  childOf(parent: Scenario, length: number): Scenario {
    const { random } = this;
    const variations = this.constraints.keepSystem
      ? STEP_VARIATIONS
      : isRestricted(parent.system.rules)
        ? RESTRICTED_VARIATIONS
        : VARIATIONS;
    let child = parent;
    for (let changes = random.pick([0, 1, 1, 2, 2, 2, 3, 3, 4]); changes > 0 && child.steps.length > 0; changes--) {
      child = random.weighted(variations)(child, random);
    }
    return this.regenerateSteps(this.tester.fit(child), length, child === parent || random.chance(0.4));
  }

  /** Puts new steps, chosen from the state, in the place of some old ones, and adds more at the end. */
  private regenerateSteps({ system, steps }: Scenario, length: number, rewrite: boolean): Scenario {
    const { random } = this;
    const builder = new ScenarioBuilder(random, this.profile, system);
    const start = rewrite ? random.between(0, steps.length) : steps.length;
    const end = start + random.pick([0, 1, 1, 1, 2, 2, 3, steps.length]);
    for (const step of steps.slice(0, start)) builder.addAlways(step);
    for (let added = random.pick([1, 1, 1, 2]); rewrite && added > 0; added--) addRandomStep(builder);
    for (const step of steps.slice(end)) builder.addAlways(step);
    for (let tries = 0; tries < 8 && builder.steps.length < length; tries++) {
      (builder.state.running !== null && random.chance(0.2) ? probeSomething : addRandomStep)(builder);
    }
    return { system, steps: builder.steps.slice(0, length) };
  }
}
