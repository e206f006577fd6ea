// Shrinking: greedy reduction, then a search for a shorter way to the fault, in turns until neither gains.

import type { Judge } from '../lockstep/judge.js';
import { renumbered } from './objects.js';
import { reduce } from './reduce.js';
import { type Constraints, cutAtFailure, type Failing, Trial } from './trial.js';
import { wander } from './wander.js';

export type { Failing } from './trial.js';

export interface ShrinkOptions extends Constraints {
  /** Scales the search that follows greedy reduction; 1 if absent, and 0 leaves it out. */
  readonly effort?: number;
}

// Budgets, in steps of a small system.
const REDUCTION_BUDGET: number = 4_000_000;
const SEARCH_BUDGET: number = 1_000_000;
const SEARCH_BUDGET_PER_STEP: number = 40_000;
const MOST_PER_SEARCH: number = 400_000;

/** The same failing scenario always gives the same result. */
export async function shrink(judge: Judge, found: Failing, options: ShrinkOptions = {}): Promise<Failing> {
  const { effort = 1 } = options;
  const start = cutAtFailure(found.scenario, found.failure);
  const trial = new Trial(judge, start, options);
  let best = await reduce(start, trial, REDUCTION_BUDGET);
  for (let left = effort * SEARCH_BUDGET; left > 0 && best.scenario.steps.length > 1; ) {
    const { spent } = trial;
    const allowance = effort * Math.min(MOST_PER_SEARCH, SEARCH_BUDGET_PER_STEP * (best.scenario.steps.length - 1));
    trial.forget();
    const shorter = await wander(best, trial, spent + Math.min(left, allowance), options);
    if (shorter === undefined) break;
    trial.forget();
    best = await reduce(shorter, trial, trial.spent + REDUCTION_BUDGET / 8);
    left -= trial.spent - spent;
  }
  return (
    (await confirmed(judge, options.keepSystem ? best : { ...best, scenario: renumbered(best.scenario) })) ??
    (await confirmed(judge, best)) ??
    start
  );
}

/** Candidates were judged in haste, and cut short without being run again. */
async function confirmed(judge: Judge, { scenario }: Failing): Promise<Failing | undefined> {
  const failure = await judge.examine(scenario);
  return failure && cutAtFailure(scenario, failure);
}
