// Greedy reduction: every pass in turn, until none finds a simpler scenario that still fails.

import type { Scenario } from '../../../model/vocabulary/index.js';
import { narrowBuffers, widenBuffers } from './buffers.js';
import type { Failing, Trial } from './candidates.js';
import type { Edit, Pass } from './edit.js';
import { foldSpans, startLater } from './fold-into-boot.js';
import { dropKeepingCast, flattenKeepingCast } from './keep-callers.js';
import { compressTime, lowerClock, lowerNumbers, lowerTogether, zeroNumbers } from './numbers.js';
import { dropActors, dropClasses, dropObjects, dropRows, dropUnused, emptyMailboxes } from './objects.js';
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

/** On a large scenario, the fine edits of one pass could use up the budget before another made its bold ones. */
function boldest(edits: number, passes: readonly Pass[]): Pass[] {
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

const OF_STEPS: readonly Pass[] = [dropSteps, mergeIntoTicks, foldSpans, dropKeepingCast];
const OF_SYSTEM: readonly Pass[] = [dropUnused, dropActors, dropObjects, dropRows, dropClasses];
const OF_NUMBERS: readonly Pass[] = [lowerClock, zeroNumbers, lowerTogether, lowerNumbers];

/** A stage runs only once those before it find nothing, as its passes cost more or gain less. */
const STAGES: readonly (readonly Pass[])[] = [
  boldest(24, [
    startLater,
    dropOperations,
    joinTicks,
    narrowBuffers,
    flattenKeepingCast,
    ...OF_SYSTEM,
    ...OF_STEPS,
    widenBuffers,
  ]),
  [...OF_STEPS, ...boldest(100, OF_SYSTEM), startLater, mergeAlike, compressTime],
  [dropPairs, dropSwappingTasks, waitsAsSleeps, objectsAsSemaphores, emptyMailboxes, plainerForms],
  OF_NUMBERS,
  OF_SYSTEM,
];

/** Numbers that hold each other up can creep down by one at a time, so they have only so many turns. */
const TURNS_AT_NUMBERS: number = 8;

export async function reduce(start: Failing, trial: Trial, limit: number): Promise<Failing> {
  let best = start;
  for (let stage = 0, turns = 0; stage < STAGES.length && trial.spent < limit; ) {
    const before = best;
    const passes = STAGES[stage] === OF_NUMBERS && ++turns > TURNS_AT_NUMBERS ? [] : STAGES[stage];
    for (const pass of passes) best = await sweep(pass, best, trial, limit);
    stage = best === before ? stage + 1 : 0;
  }
  return best;
}

/** After a success the pass goes on from the same place in its list, or it would retry all that just failed. */
async function sweep(pass: Pass, start: Failing, trial: Trial, limit: number): Promise<Failing> {
  let best = start;
  for (let from = 0, improved = true; improved && trial.spent < limit; ) {
    improved = false;
    for await (const [failing, { place }] of trial.failing(simplerOnes(pass, best.scenario, from), limit)) {
      [best, from, improved] = [failing, place, true];
      break;
    }
  }
  return best;
}

function* simplerOnes(pass: Pass, than: Scenario, from: number): Generator<{ scenario: Scenario; place: number }> {
  let place = 0;
  for (const edit of pass(than)) {
    const scenario = place >= from ? edit() : undefined;
    if (scenario !== undefined && isSimpler(scenario, than)) yield { scenario, place };
    place++;
  }
}
