// What must come about now and then, or the promises hold only because nothing tries them.

import { decode, KIND, MAX_LENGTH, OUTCOME_NAMES, type Outcome } from '../../../model/nice/frames.js';
import type { History } from './history.js';
import { precedes, type Story, sameRoute, storiesIn } from './properties.js';

type Count = (stories: readonly Story[], history: History) => number;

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
  const stories = storiesIn(history);
  for (const [name, count] of Object.entries(SITUATIONS)) counts[name] = (counts[name] ?? 0) + count(stories, history);
}

function sends(holds: (story: Story) => boolean): Count {
  return (stories: readonly Story[]): number => stories.filter(holds).length;
}

function pairs(holds: (one: Story, other: Story) => boolean): Count {
  return (stories: readonly Story[]): number =>
    stories.filter((one) => stories.some((other) => other !== one && holds(one, other))).length;
}

function overlap({ send: one }: Story, { send: other }: Story): boolean {
  return !precedes(one, other) && !precedes(other, one);
}

function isReverse({ send: one }: Story, { send: other }: Story): boolean {
  return one.from !== one.to && one.from === other.to && one.to === other.from;
}
