// Rules and ways of breaking ties, for tests that must hold under all of them.

import type { Chooser } from '../../../impl/reference/choices.js';
import { RULE_VALUES, type Rules } from '../../../model/vocabulary/index.js';
import { seededRandom } from './random.js';

export function rulesOfSeed(seed: number): Rules {
  const random = seededRandom(Math.imul(seed, 0x9e3779b1));
  const choices = Object.entries(RULE_VALUES).map(([name, values]) => [name, random.pick<unknown>(values)]);
  return { ...Object.fromEntries(choices), mailboxCapacity: random.pick([null, 1, 2, 4]) };
}

/** Takes each freedom at random. */
export function erraticChooser(seed: number): Chooser {
  const random = seededRandom(seed);
  return (_, answers: number): number => random.between(0, answers - 1);
}

/** Takes every freedom, and starts the task that became ready last. */
export const contraryChooser: Chooser = (_, answers: number): number => answers - 1;
