// Greedy reduction. A pass lists edits of one kind, and an edit is kept if its result is simpler (order.ts) and still
// fails. Passes are grouped in stages, cheapest first. After any gain the first stage runs again, as one edit often
// allows another: once a task's calls are gone, the task can go too. It ends when no stage gains.

import type { Scenario } from '../../../model/vocabulary/index.js';
import { narrowBuffers, widenBuffers } from './buffers.js';
import type { CandidateTester, Failing } from './candidates.js';
import type { Edit, Pass } from './edit.js';
import type { CandidateFilter } from './filter.js';
import { foldSpans, startLater } from './fold-into-boot.js';
import { dropKeepingCallers, flattenKeepingCallers } from './keep-callers.js';
import { compressTime, lowerClock, lowerNumbers, lowerTogether, zeroNumbers } from './numbers.js';
import { dropCallers, dropClasses, dropObjects, dropRows, dropUnused, emptyMailboxes } from './objects.js';
import { isSimpler } from './order.js';
import {
  dropOperations,
  dropPairs,
  dropSteps,
  dropSwappingTasks,
  joinTicks,
  mergeAlike,
  mergeIntoTicks,
  plainerForms,
} from './steps.js';
import { objectsAsSemaphores, waitsAsSleeps } from './translate.js';

/** Limits each pass to its first edits, or its small ones could use up the budget before another made its large ones. */
function firstEdits(edits: number, passes: readonly Pass[]): Pass[] {
  return passes.map(
    (pass: Pass): Pass =>
      function* (scenario: Scenario): Generator<Edit> {
        let left = edits;
        for (const edit of pass(scenario)) {
          if (left-- === 0) return;
          yield edit;
        }
      },
  );
}

const OF_STEPS: readonly Pass[] = [dropSteps, mergeIntoTicks, foldSpans, dropKeepingCallers];
const OF_SYSTEM: readonly Pass[] = [dropUnused, dropCallers, dropObjects, dropRows, dropClasses];
export const OF_NUMBERS: readonly Pass[] = [lowerClock, zeroNumbers, lowerTogether, lowerNumbers];

/** A stage runs only once those before it find nothing, as its passes cost more or gain less. */
export const STAGES: readonly (readonly Pass[])[] = [
  firstEdits(24, [
    startLater,
    dropOperations,
    joinTicks,
    narrowBuffers,
    flattenKeepingCallers,
    ...OF_SYSTEM,
    ...OF_STEPS,
    widenBuffers,
  ]),
  [...OF_STEPS, ...firstEdits(100, OF_SYSTEM), startLater, mergeAlike, compressTime],
  [dropPairs, dropSwappingTasks, waitsAsSleeps, objectsAsSemaphores, emptyMailboxes, plainerForms],
  OF_NUMBERS,
  OF_SYSTEM,
];

/** Numbers that depend on each other may fall by only one in each turn, so their turns are limited. */
export const TURNS_AT_NUMBERS: number = 8;

export async function reduce(start: Failing, tester: CandidateTester, limit: number): Promise<Failing> {
  let best = start;
  for (let stage = 0, turns = 0; stage < STAGES.length && tester.spent < limit; ) {
    const before = best;
    const passes = STAGES[stage] === OF_NUMBERS && ++turns > TURNS_AT_NUMBERS ? [] : STAGES[stage];
    for (const pass of passes) best = await runPass(pass, best, tester, limit);
    stage = best === before ? stage + 1 : 0;
  }
  return best;
}

/** After a success the pass goes on from the same place in its list, or it would retry all that just failed. */
async function runPass(pass: Pass, start: Failing, tester: CandidateTester, limit: number): Promise<Failing> {
  let best = start;
  for (let from = 0, improved = true; improved && tester.spent < limit; ) {
    improved = false;
    for await (const [failing, { place }] of tester.failing(simplerOnes(pass, best.scenario, from, tester), limit)) {
      [best, from, improved] = [failing, place, true];
      break;
    }
  }
  return best;
}

export function* simplerOnes(
  pass: Pass,
  than: Scenario,
  from: number,
  filter: CandidateFilter,
): Generator<{ scenario: Scenario; place: number }> {
  let place = 0;
  for (const edit of pass(than)) {
    const scenario = place >= from ? filter.fit(edit()) : undefined;
    if (scenario !== undefined && isSimpler(scenario, than)) yield { scenario, place };
    place++;
  }
}
