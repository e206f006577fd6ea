// What NICE promises its users, as properties of a history.

import { INBOXES } from '../../../impl/nice/rig/firmware.js';
import { MAX_LENGTH, type Outcome, outcomeOf, STATIONS } from '../../../model/nice/frames.js';
import type { Arrival, History, Send } from './history.js';
import type { NiceViolation } from './result.js';
import { describeLetter } from './words.js';

/** A send that was begun, with every arrival of its text. */
export interface Story {
  readonly send: Send;
  readonly outcome: Outcome | undefined;
  readonly arrivals: readonly Arrival[];
}

/** Gives a sentence on the first thing that breaks it. */
type Property = (stories: readonly Story[], history: History) => string | undefined;

const REFUSALS: readonly (Outcome | undefined)[] = ['noSegment', 'noMailbox', 'outOfRange', 'unreachable'];

const PROPERTIES = {
  'only what was sent arrives': stranger,
  'a message arrives at most once': none(({ arrivals }) => arrivals.length > 1, 'arrived more than once'),
  'messages arrive in order': overtaking,
  'a send reported as delivered was': none(
    ({ send, outcome, arrivals }) => outcome === 'delivered' && !(arrivals[0]?.moment < (send.ended as number)),
    'was reported as delivered, but had not arrived',
  ),
  'a send reported as refused never arrives': none(
    ({ outcome, arrivals }) => REFUSALS.includes(outcome) && arrivals.length > 0,
    'was reported as refused, but arrived',
  ),
  'a sender learns of failure': none(({ outcome }) => outcome === undefined, 'never returned a status of NI$SEND'),
  'a status names a true cause': none(blamesFalsely, 'returned a status whose cause is not there'),
  'a send gets through once the bus is sound': none(
    ({ send, outcome }) => send.calm && outcome !== 'delivered' && outcome !== 'restarted',
    'failed on a sound bus',
  ),
  'no segment leaks': noted('leaks'),
  'the code does what the machine does': noted('deviations'),
  'the code keeps the rules of the nucleus': noted('misuses'),
} satisfies Record<string, Property>;

export type PropertyName = keyof typeof PROPERTIES;

export const PROPERTY_NAMES: readonly PropertyName[] = Object.keys(PROPERTIES) as PropertyName[];

export function violationsIn(history: History): NiceViolation[] {
  const stories = storiesIn(history);
  return PROPERTY_NAMES.flatMap((property: PropertyName): NiceViolation[] => {
    const detail = PROPERTIES[property](stories, history);
    return detail === undefined ? [] : [{ property, detail }];
  });
}

export function storiesIn({ sends, arrivals }: History): Story[] {
  const keyOf = ({ from, to, mailbox, text }: Send | Arrival): string => `${from} ${to} ${mailbox} ${text}`;
  const arrived = new Map<string, Arrival[]>();
  for (const arrival of arrivals) arrived.set(keyOf(arrival), [...(arrived.get(keyOf(arrival)) ?? []), arrival]);
  return sends
    .filter(({ began }: Send): boolean => began !== null)
    .map((send: Send): Story => {
      const outcome = send.status === null ? undefined : outcomeOf(send.status);
      return { send, outcome, arrivals: arrived.get(keyOf(send)) ?? [] };
    });
}

export function sameRoute(one: Send, other: Send): boolean {
  return one.from === other.from && one.to === other.to;
}

/** Whether one had returned when the other was called. */
export function precedes(one: Send, other: Send): boolean {
  return one.ended !== null && one.ended < (other.began as number);
}

function none(
  isWrong: (story: Story, stories: readonly Story[], history: History) => boolean,
  complaint: string,
): Property {
  return (stories: readonly Story[], history: History): string | undefined => {
    const story = stories.find((each: Story): boolean => isWrong(each, stories, history));
    return story && `${named(story)} ${complaint}`;
  };
}

function noted(list: 'leaks' | 'deviations' | 'misuses'): Property {
  return (_: readonly Story[], history: History): string | undefined => history[list][0];
}

function stranger(stories: readonly Story[], { arrivals }: History): string | undefined {
  const known = new Set(stories.flatMap((story: Story): readonly Arrival[] => story.arrivals));
  const arrival = arrivals.find((each: Arrival): boolean => !known.has(each));
  return arrival && `station ${arrival.from} never sent ${describeLetter(arrival)}`;
}

function named({ send }: Story): string {
  return `station ${send.from}'s send of ${describeLetter(send)}`;
}

/** Two calls that overlap have no order to keep. */
function overtaking(stories: readonly Story[]): string | undefined {
  const arrived = stories.filter(({ arrivals }: Story): boolean => arrivals.length > 0);
  for (const later of arrived) {
    const earlier = arrived.find(
      ({ send, arrivals }: Story): boolean =>
        sameRoute(send, later.send) && precedes(send, later.send) && arrivals[0].moment > later.arrivals[0].moment,
    );
    if (earlier) return `${named(later)} overtook that of ${describeLetter(earlier.send)}`;
  }
  return undefined;
}

function blamesFalsely({ send, outcome }: Story, stories: readonly Story[], { restarts }: History): boolean {
  if (outcome === 'outOfRange') return send.to < STATIONS && send.text.length <= MAX_LENGTH;
  if (outcome === 'noMailbox') return send.mailbox < INBOXES.length;
  if (outcome !== 'restarted') return false;
  // A restart may cost each link one send.
  return stories.filter((other) => other.outcome === outcome && sameRoute(other.send, send)).length > restarts;
}
