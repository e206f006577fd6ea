// What NICE guarantees to its users, as properties of a history.

import { INBOXES } from '../../../impl/nice/rig/firmware.js';
import { MAX_LENGTH, type Outcome, outcomeOf, STATIONS } from '../../../model/nice/frames.js';
import type { Arrival, History, SendCall } from './history.js';
import type { NiceViolation } from './result.js';
import { describeMessage } from './words.js';

/** A send that was begun, with every arrival of its text. */
export interface SendOutcome {
  readonly send: SendCall;
  readonly outcome: Outcome | undefined;
  readonly arrivals: readonly Arrival[];
}

/** Gives a sentence on the first thing that breaks it. */
type Property = (outcomes: readonly SendOutcome[], history: History) => string | undefined;

const REFUSALS: readonly (Outcome | undefined)[] = ['noSegment', 'noMailbox', 'outOfRange', 'unreachable'];

const PROPERTIES = {
  'only what was sent arrives': unsentArrival,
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
  'a status names a true cause': none(hasFalseCause, 'returned a status whose cause is not there'),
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
  const outcomes = outcomesIn(history);
  return PROPERTY_NAMES.flatMap((property: PropertyName): NiceViolation[] => {
    const detail = PROPERTIES[property](outcomes, history);
    return detail === undefined ? [] : [{ property, detail }];
  });
}

export function outcomesIn({ sends, arrivals }: History): SendOutcome[] {
  const keyOf = ({ from, to, mailbox, text }: SendCall | Arrival): string => `${from} ${to} ${mailbox} ${text}`;
  const arrived = new Map<string, Arrival[]>();
  for (const arrival of arrivals) arrived.set(keyOf(arrival), [...(arrived.get(keyOf(arrival)) ?? []), arrival]);
  return sends
    .filter(({ began }: SendCall): boolean => began !== null)
    .map((send: SendCall): SendOutcome => {
      const outcome = send.status === null ? undefined : outcomeOf(send.status);
      return { send, outcome, arrivals: arrived.get(keyOf(send)) ?? [] };
    });
}

export function sameRoute(one: SendCall, other: SendCall): boolean {
  return one.from === other.from && one.to === other.to;
}

/** Whether one had returned when the other was called. */
export function precedes(one: SendCall, other: SendCall): boolean {
  return one.ended !== null && one.ended < (other.began as number);
}

function none(
  isWrong: (each: SendOutcome, outcomes: readonly SendOutcome[], history: History) => boolean,
  complaint: string,
): Property {
  return (outcomes: readonly SendOutcome[], history: History): string | undefined => {
    const wrong = outcomes.find((each: SendOutcome): boolean => isWrong(each, outcomes, history));
    return wrong && `${named(wrong)} ${complaint}`;
  };
}

function noted(list: 'leaks' | 'deviations' | 'misuses'): Property {
  return (_: readonly SendOutcome[], history: History): string | undefined => history[list][0];
}

function unsentArrival(outcomes: readonly SendOutcome[], { arrivals }: History): string | undefined {
  const known = new Set(outcomes.flatMap((each: SendOutcome): readonly Arrival[] => each.arrivals));
  const arrival = arrivals.find((each: Arrival): boolean => !known.has(each));
  return arrival && `station ${arrival.from} never sent ${describeMessage(arrival)}`;
}

function named({ send }: SendOutcome): string {
  return `station ${send.from}'s send of ${describeMessage(send)}`;
}

/** Two calls that overlap have no order to keep. */
function overtaking(outcomes: readonly SendOutcome[]): string | undefined {
  const arrived = outcomes.filter(({ arrivals }: SendOutcome): boolean => arrivals.length > 0);
  for (const later of arrived) {
    const earlier = arrived.find(
      ({ send, arrivals }: SendOutcome): boolean =>
        sameRoute(send, later.send) && precedes(send, later.send) && arrivals[0].moment > later.arrivals[0].moment,
    );
    if (earlier) return `${named(later)} overtook that of ${describeMessage(earlier.send)}`;
  }
  return undefined;
}

function hasFalseCause(
  { send, outcome }: SendOutcome,
  outcomes: readonly SendOutcome[],
  { restarts }: History,
): boolean {
  if (outcome === 'outOfRange') return send.to < STATIONS && send.text.length <= MAX_LENGTH;
  if (outcome === 'noMailbox') return send.mailbox < INBOXES.length;
  if (outcome !== 'restarted') return false;
  // A restart may cost each link one send.
  return outcomes.filter((other) => other.outcome === outcome && sameRoute(other.send, send)).length > restarts;
}
