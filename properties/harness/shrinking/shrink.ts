// Makes a failing scenario as small as it can while it still fails in the same way. Two phases take turns:
//
// 1. Greedy reduction (reduce.ts) keeps any edit that gives a simpler failing scenario, until none does.
// 2. Random search (random-search.ts) looks for a shorter failing scenario that no single edit leads to.
//
// For example, reduction turns `SF$SEND(s, 5), tick, SF$RCNW(s, 5)` into `SF$RCNW(s, 1)` with a count of 1 at boot,
// if the fault is in taking a semaphore's last unit.

import type { Scenario } from '../../../model/vocabulary/index.js';
import type { ScenarioTest } from '../lockstep/scenario-test.js';
import { CandidateTester, type Constraints, cutAtFailure, type Failing } from './candidates.js';
import { shrinkInEnvironment } from './environment.js';
import { renumbered } from './objects.js';
import { randomSearch } from './random-search.js';
import { reduce } from './reduce.js';
import { usableCalls } from './usable-calls.js';

export type { Failing } from './candidates.js';

export interface ShrinkOptions extends Constraints {
  /** Scales the search that follows greedy reduction; 1 if absent, and 0 leaves it out. */
  readonly effort?: number;
}

// Budgets, in steps of a small system.
const REDUCTION_BUDGET: number = 3_000_000;
const SEARCH_BUDGET: number = 1_200_000;
const SEARCH_BUDGET_PER_SQUARED_STEP: number = 12_000;
const MOST_PER_SEARCH: number = 600_000;

/** The same failing scenario always gives the same result. */
export async function shrink(test: ScenarioTest, found: Failing, options: ShrinkOptions = {}): Promise<Failing> {
  return shrinkInEnvironment(test, found, (inner: ScenarioTest, start: Failing) => shrinkSteps(inner, start, options));
}

async function shrinkSteps(test: ScenarioTest, found: Failing, options: ShrinkOptions): Promise<Failing> {
  const { effort = 1, keepSystem } = options;
  const start = cutAtFailure(found.scenario, found.failure);
  const constraints = { ...options, calls: await usableCalls(test, start, options.calls) };
  const tester = new CandidateTester(test, start, constraints);
  let best = await reduce(start, tester, REDUCTION_BUDGET);
  for (let left = effort * SEARCH_BUDGET; left > 0 && best.scenario.steps.length > 1; ) {
    const { spent } = tester;
    const allowance =
      effort * Math.min(MOST_PER_SEARCH, SEARCH_BUDGET_PER_SQUARED_STEP * best.scenario.steps.length ** 2);
    tester.forget();
    const shorter = await randomSearch(best, tester, spent + Math.min(left, allowance), constraints);
    if (shorter === undefined) break;
    tester.forget();
    best = await reduce(shorter, tester, tester.spent + SEARCH_BUDGET / 4);
    left -= tester.spent - spent;
  }
  const tidy = keepSystem ? undefined : await confirmed(test, renumbered(best.scenario));
  return tidy ?? (await confirmed(test, best.scenario)) ?? start;
}

/** Runs the result once more, as candidates have a short timeout and are cut at their failure without a second run. */
async function confirmed(test: ScenarioTest, scenario: Scenario): Promise<Failing | undefined> {
  const failure = await test.run(scenario);
  return failure && cutAtFailure(scenario, failure);
}
