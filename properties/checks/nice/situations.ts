// Situations that the trials must reach. Otherwise a property might hold only because nothing tested it.

import { decode, KIND, MAX_LENGTH, OUTCOME_NAMES, type Outcome } from '../../../model/nice/frames.js';
import type { History } from './history.js';
import { outcomesIn, precedes, type SendOutcome, sameRoute } from './properties.js';

type Count = (outcomes: readonly SendOutcome[], history: History) => number;

const SITUATIONS: Readonly<Record<string, Count>> = {
  ...Object.fromEntries(
    OUTCOME_NAMES.map((name: Outcome) => [`a send returns ${name}`, sends(({ outcome }) => outcome === name)]),
  ),
  'an unanswered message has arrived': sends(
    ({ outcome, arrivals }) => outcome === 'unanswered' && arrivals.length > 0,
  ),
  'an unanswered message never arrives': sends(({ outcome, arrivals }) => outcome === 'unanswered' && !arrivals[0]),
  'a send is delivered after an unanswered one': pairs(
    (one, other) =>
      one.outcome === 'delivered' &&
      other.outcome === 'unanswered' &&
      sameRoute(one.send, other.send) &&
      precedes(other.send, one.send),
  ),
  'two tasks of a board send at once': pairs((one, other) => one.send.from === other.send.from && overlap(one, other)),
  'two boards send to each other at once': pairs(
    (one, other) => !one.send.calm && isReverse(one, other) && overlap(one, other),
  ),
  'a board sends to itself': sends(({ send, outcome }) => outcome === 'delivered' && send.from === send.to),
  'an empty text is delivered': sends(({ arrivals }) => arrivals[0]?.text.length === 0),
  'the longest text is delivered': sends(({ arrivals }) => arrivals[0]?.text.length === MAX_LENGTH),
  'a number wraps': (_, { frames }) =>
    frames.map(decode).filter(({ kind, number }) => kind === KIND.message && number === 255).length,
  'three boards share the bus': (_, { stations }) => Number(stations.length > 2),
  'a frame finds the ring full': (_, { overruns }) => overruns,
  'a board restarts': (_, { restarts }) => restarts,
};

/** Adds what came about in a history to `counts`. */
export function countSituations(history: History, counts: Record<string, number>): void {
  const outcomes = outcomesIn(history);
  for (const [name, count] of Object.entries(SITUATIONS)) counts[name] = (counts[name] ?? 0) + count(outcomes, history);
}

function sends(holds: (story: SendOutcome) => boolean): Count {
  return (outcomes: readonly SendOutcome[]): number => outcomes.filter(holds).length;
}

function pairs(holds: (one: SendOutcome, other: SendOutcome) => boolean): Count {
  return (outcomes: readonly SendOutcome[]): number =>
    outcomes.filter((one) => outcomes.some((other) => other !== one && holds(one, other))).length;
}

function overlap({ send: one }: SendOutcome, { send: other }: SendOutcome): boolean {
  return !precedes(one, other) && !precedes(other, one);
}

function isReverse({ send: one }: SendOutcome, { send: other }: SendOutcome): boolean {
  return one.from !== one.to && one.from === other.to && one.to === other.from;
}
