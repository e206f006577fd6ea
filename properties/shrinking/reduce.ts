// Greedy reduction: every pass in turn, until none finds a simpler scenario that still fails.

import type { Scenario } from '../../model/vocabulary/index.js';
import { dropKeepingCast, flattenKeepingCast } from './cast.js';
import type { Edit, Pass } from './edit.js';
import { foldSpans, startLater, widenBuffers } from './fold.js';
import { compressTime, lowerClock, lowerNumbers, lowerTogether, zeroNumbers } from './numbers.js';
import { dropActors, dropClasses, dropObjects, dropRows, emptyMailboxes } from './objects.js';
import { isSimpler } from './order.js';
import {
  dropOperations,
  dropPairs,
  dropSteps,
  dropSwappingTasks,
  mergeAlike,
  mergeIntoTicks,
  plainerForms,
} from './steps.js';
import { objectsAsSemaphores, waitsAsSleeps } from './translate.js';
import type { Failing, Trial } from './trial.js';

const BOLD_EDITS: number = 24;

/** On a large scenario, the fine edits of one pass could use up the budget before another made its bold ones. */
function boldestOf(pass: Pass): Pass {
  return function* (scenario: Scenario): Generator<Edit> {
    let left = BOLD_EDITS;
    for (const edit of pass(scenario)) {
      if (left-- === 0) return;
      yield edit;
    }
  };
}

/** A stage runs only once those before it find nothing, as its passes cost more or gain less. */
const STAGES: readonly (readonly Pass[])[] = [
  [startLater, dropOperations, flattenKeepingCast, dropActors, dropSteps, dropObjects, widenBuffers].map(boldestOf),
  [dropSteps, dropActors, dropObjects, startLater, dropOperations],
  [mergeIntoTicks, foldSpans, dropKeepingCast, dropRows, dropClasses, mergeAlike, compressTime],
  [dropPairs, dropSwappingTasks, waitsAsSleeps, objectsAsSemaphores, emptyMailboxes, plainerForms],
  [lowerClock, zeroNumbers, lowerTogether, lowerNumbers],
];

/** Numbers that hold each other up can creep down by one at a time, so the last stage has only so many turns. */
const TURNS_AT_NUMBERS: number = 8;

export async function reduce(start: Failing, trial: Trial, limit: number): Promise<Failing> {
  let best = start;
  for (let stage = 0, turns = 0; stage < STAGES.length && turns < TURNS_AT_NUMBERS && trial.spent < limit; ) {
    const before = best;
    for (const pass of STAGES[stage]) best = await sweep(pass, best, trial, limit);
    if (stage === STAGES.length - 1) turns++;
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
