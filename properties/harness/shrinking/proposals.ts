// Our passes in the form that fast-check shrinks by. It asks a failing value for a list of simpler ones, runs them in
// order, and asks again of the first that fails. So each proposal carries a bookmark, from which the list goes on if
// it is that one. For example, if the third edit of `dropSteps` fails, the next list starts at the third edit of
// `dropSteps` on the shorter scenario, and not with the edits that have just passed.
//
// The order is that of reduce.ts. The random search is left out: it takes many more runs of a user's property, each of
// which may start a process, and seldom saves more than a step.

import type { Scenario } from '../../../model/vocabulary/index.js';
import { cuts, type Edit, type Pass } from './edit.js';
import { CandidateFilter, type Permitted } from './filter.js';
import { renumbered } from './objects.js';
import { OF_NUMBERS, STAGES, simplerOnes, TURNS_AT_NUMBERS } from './reduce.js';

export interface Bookmark {
  readonly stage: number;
  readonly pass: number;
  readonly place: number;
  /** Whether this stage has made the scenario simpler, so that the first one runs again after it. */
  readonly gained: boolean;
  /** How often in a row the edit at this place has failed. */
  readonly repeats: number;
  readonly turnsAtNumbers: number;
  readonly proposed: number;
}

export type Proposal = readonly [Scenario, Bookmark];

export const START: Bookmark = {
  stage: 0,
  pass: 0,
  place: 0,
  gained: false,
  repeats: 0,
  turnsAtNumbers: 0,
  proposed: 0,
};

const MOST_PROPOSALS: number = 10_000;
/** An edit that lowers a number by one may fail thousands of times over, where a later turn takes it all at once. */
const MOST_REPEATS: number = 16;

/** A property does not say at which step it failed, so this looks for it. */
function* dropEnd({ system, steps }: Scenario): Generator<Edit> {
  for (const cut of cuts(steps.length)) yield (): Scenario => ({ system, steps: steps.slice(0, -cut) });
}

const ORDER: readonly (readonly Pass[])[] = [[dropEnd], ...STAGES];

export function* proposals(scenario: Scenario, from: Bookmark, permitted: Permitted): Generator<Proposal> {
  const filter = new CandidateFilter(scenario, permitted);
  const seen = new Set([JSON.stringify(scenario)]);
  const isNew = (candidate: Scenario): boolean => seen.size < seen.add(JSON.stringify(candidate)).size;
  let { stage, pass, place, gained, turnsAtNumbers, proposed } = from;
  if (ORDER[stage] === OF_NUMBERS && from.repeats >= MOST_REPEATS) place++;
  while (stage < ORDER.length) {
    const isOfNumbers = ORDER[stage] === OF_NUMBERS;
    const passes = isOfNumbers && turnsAtNumbers >= TURNS_AT_NUMBERS ? [] : ORDER[stage];
    for (; pass < passes.length; pass++, place = 0) {
      for (const next of simplerOnes(passes[pass], scenario, place, filter)) {
        if (!filter.permits(next.scenario) || !isNew(next.scenario)) continue;
        if (++proposed > MOST_PROPOSALS) return;
        const repeats = stage === from.stage && pass === from.pass && next.place === from.place ? from.repeats + 1 : 0;
        yield [next.scenario, { stage, pass, place: next.place, gained: true, repeats, turnsAtNumbers, proposed }];
      }
    }
    if (isOfNumbers) turnsAtNumbers++;
    [stage, pass, gained] = [gained ? 0 : stage + 1, 0, false];
  }
  const tidy = renumbered(scenario);
  if (!permitted.keepSystem && isNew(tidy)) yield [tidy, { ...START, stage }];
}
