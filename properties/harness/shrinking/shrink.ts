// Shrinking: greedy reduction, then a search for a shorter way to the fault, in turns until neither gains.

import type { Scenario } from '../../../model/vocabulary/index.js';
import type { ScenarioTest } from '../lockstep/scenario-test.js';
import { type Constraints, cutAtFailure, type Failing, Trial } from './candidates.js';
import { renumbered } from './objects.js';
import { wander } from './random-search.js';
import { reduce } from './reduce.js';
import { audition } from './usable-calls.js';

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
export async function shrink(judge: ScenarioTest, found: Failing, options: ShrinkOptions = {}): Promise<Failing> {
  const { effort = 1, keepSystem } = options;
  const start = cutAtFailure(found.scenario, found.failure);
  const constraints = { ...options, calls: await audition(judge, start, options.calls) };
  const trial = new Trial(judge, start, constraints);
  let best = await reduce(start, trial, REDUCTION_BUDGET);
  for (let left = effort * SEARCH_BUDGET; left > 0 && best.scenario.steps.length > 1; ) {
    const { spent } = trial;
    const allowance =
      effort * Math.min(MOST_PER_SEARCH, SEARCH_BUDGET_PER_SQUARED_STEP * best.scenario.steps.length ** 2);
    trial.forget();
    const shorter = await wander(best, trial, spent + Math.min(left, allowance), constraints);
    if (shorter === undefined) break;
    trial.forget();
    best = await reduce(shorter, trial, trial.spent + SEARCH_BUDGET / 4);
    left -= trial.spent - spent;
  }
  const tidy = keepSystem ? undefined : await confirmed(judge, renumbered(best.scenario));
  return tidy ?? (await confirmed(judge, best.scenario)) ?? start;
}

/** Candidates were judged in haste, and cut short without being run again. */
async function confirmed(judge: ScenarioTest, scenario: Scenario): Promise<Failing | undefined> {
  const failure = await judge.run(scenario);
  return failure && cutAtFailure(scenario, failure);
}
