// Settles the choices one at a time. The best guess so far meets each other value of a choice in a few probes, and each
// probe that the model allows under only one of the two is a vote for it. So a bug that spoils one probe is outvoted,
// and so is a wrong guess about another choice, which a later round corrects. Until the end the guess has
// `tieBreak: free`, which allows all that `fifo` does.

import {
  type CallName,
  PRESETS,
  type Rules,
  type Scenario,
  type Step,
  TERMES_RULES,
} from '../../../model/vocabulary/index.js';
import { LARGEST_FILLED_MAILBOX, RESTRICTED_SIZES } from '../../harness/generation/domain.js';
import { allows, capacityShown, changesOf, type ListedChoice } from './judge.js';
import type { Evidence, Prober } from './prober.js';
import { probeSystem, probesBetween } from './probes.js';

export interface Guess {
  readonly rules: Rules;
  readonly undecided: readonly Partial<Rules>[];
}

/** Those whose probes depend least on the others come first. */
const ORDER: readonly ListedChoice[] = [
  'preemption',
  'secondSuspend',
  'strayResume',
  'passedDeadline',
  'resend',
  'suspendedWaiter',
  'semaphoreGrant',
  'mailboxGrant',
  'waiterOrder',
];
const MOST_ROUNDS: number = 4;
const WINNING_LEAD: number = 3;
const MOST_PROBES_A_CONTEST: number = 12;
/** A segment that can be queued twice can fill a mailbox of any size. Scenarios seldom send more than this. */
const MOST_SENDS: number = 128;

export async function settleChoices(prober: Prober, calls: readonly CallName[], timeSlicing: boolean): Promise<Guess> {
  // If preemption cannot be seen, assuming it keeps scenarios to what every kernel has.
  let rules: Rules = { ...TERMES_RULES, preemption: true, timeSlicing, tieBreak: 'free' };
  if (calls.includes('MB$SEND')) rules = await withCapacity(prober, rules, RESTRICTED_SIZES.segments);
  const evidence = new Map(ORDER.map((name: ListedChoice): [ListedChoice, Evidence[]] => [name, []]));
  let undecided: Partial<Rules>[] = [];
  for (let round = 0, before: Rules | undefined; round < MOST_ROUNDS && before !== rules; round++) {
    before = rules;
    undecided = [];
    for (const [name, known] of evidence) {
      for (const change of changesOf(rules, name)) {
        const rival = { ...rules, ...change };
        const lead = await contest(prober, [rules, rival], known, probesBetween(name, rules, rival, calls));
        if (lead < 0) rules = rival;
        else if (lead === 0) undecided.push(change);
      }
    }
  }
  // Without sends, the capacity of the known kernels stands for every number.
  if (!calls.includes('MB$SEND'))
    return { rules, undecided: [...undecided, { mailboxCapacity: PRESETS.freertos.rules.mailboxCapacity }] };
  if (rules.mailboxCapacity === null) rules = await withLargeCapacity(prober, rules);
  return { rules, undecided };
}

/** By how many votes the first rules lead the second. New probes are added to `known`. */
async function contest(
  prober: Prober,
  [one, other]: readonly Rules[],
  known: Evidence[],
  probes: Iterator<Scenario>,
): Promise<number> {
  const vote = (evidence: Evidence): number => Number(allows(one, evidence)) - Number(allows(other, evidence));
  const keyOf = ({ system, steps }: Scenario): string => JSON.stringify([system.tasks, steps]);
  let lead = known.reduce((sum: number, evidence: Evidence) => sum + vote(evidence), 0);
  for (let tried = 0; Math.abs(lead) < WINNING_LEAD && tried < MOST_PROBES_A_CONTEST && !prober.hasGivenUp; tried++) {
    const { done, value: probe } = probes.next();
    if (done) break;
    if (known.some((evidence: Evidence) => keyOf(evidence) === keyOf(probe))) continue;
    const evidence = await prober.observe(probe);
    if (evidence === undefined) continue;
    known.push(evidence);
    lead += vote(evidence);
  }
  return lead;
}

/** These probes go past the sizes that every kernel must take, so failing on one is no fault. */
function withLargeCapacity(prober: Prober, rules: Rules): Promise<Rules> {
  const excused = (): boolean => true;
  if (rules.resend === 'ok') return withCapacity(prober, rules, RESTRICTED_SIZES.segments, MOST_SENDS, excused);
  const segments = rules.preemption ? LARGEST_FILLED_MAILBOX + 1 : MOST_SENDS;
  return withCapacity(prober, rules, segments, segments, excused);
}

async function withCapacity(
  prober: Prober,
  rules: Rules,
  segments: number,
  sends: number = segments,
  excuses?: () => boolean,
): Promise<Rules> {
  const system = probeSystem([1], ['MB$SEND'], segments);
  const steps = Array.from(
    { length: sends },
    (_: unknown, index: number): Step => ({ op: 'MB$SEND', mailbox: 'm1', segment: `g${(index % segments) + 1}` }),
  );
  const evidence = await prober.observe({ system, steps }, excuses);
  const mailboxCapacity = evidence && capacityShown(evidence);
  return mailboxCapacity ? { ...rules, mailboxCapacity } : rules;
}
