import { sameNames } from '../../model/vocabulary/equality.js';
import {
  type KernelState,
  type MailboxState,
  type Rules,
  rulesOf,
  type System,
  type TaskState,
} from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import type { Flaw, Invariant } from './invariant.js';
import { Marks, type SystemPositions } from './positions.js';
import { requestOf, type Transition } from './transition.js';

export const MAILBOXES: readonly Invariant[] = [
  { name: 'segments are conserved', ofState: straySegment, ofStep: lostSegment },
  {
    name: "one of a mailbox's queues is empty",
    under: ({ mailboxGrant }: Rules) => mailboxGrant === 'handOff',
    ofState: waiterBesideSegment,
  },
  {
    name: 'each reservation has its segment',
    under: ({ mailboxGrant }: Rules) => mailboxGrant === 'reserve',
    ofState: emptyReservation,
  },
  {
    name: 'nobody waits beside an unreserved segment',
    under: ({ mailboxGrant }: Rules) => mailboxGrant === 'reserve',
    ofState: waiterBesideSegment,
  },
  {
    name: 'a send overflows exactly when the mailbox is full',
    under: ({ mailboxCapacity }: Rules) => mailboxCapacity !== null,
    ofStep: wrongOverflow,
  },
];

const queued: Marks = new Marks();

function straySegment({ mailboxes }: KernelState, system: System, positions: SystemPositions): Flaw {
  const mayRepeat = rulesOf(system).resend === 'ok';
  queued.clear(positions.segments.size);
  for (const { name, segments } of mailboxes) {
    for (const segment of segments) {
      const index = positions.segments.get(segment);
      if (index === undefined || !(queued.add(index) || mayRepeat)) return `${name} has a second ${segment}`;
    }
  }
  return undefined;
}

/** What a mailbox held and was sent equals, in order, what it gave out and still holds. */
function lostSegment(transition: Transition): Flaw {
  const { before, step, after, answer } = transition;
  for (let index = 0; index < after.mailboxes.length; index++) {
    const was = before.mailboxes[index];
    const now = after.mailboxes[index];
    const called = answer?.status === 'ok' && step.mailbox === now.name;
    let cameIn = was.segments;
    let wentOut = withReceived(transition, was, now.segments);
    if (called && step.segment !== undefined) cameIn = [...cameIn, step.segment];
    else if (called) wentOut = [String(answer.value), ...wentOut];
    if (!sameNames(cameIn, wentOut)) return `${now.name} held or got [${cameIn}] but gave or holds [${wentOut}]`;
  }
  return undefined;
}

/** Puts in front the segments that went to tasks which had waited, whether or not they have seen them yet. */
function withReceived(transition: Transition, mailbox: MailboxState, segments: readonly string[]): readonly string[] {
  const { positions, before, observation, after } = transition;
  let all = segments;
  for (let place = observation.returns.length - 1; place >= 0; place--) {
    const { task, status, value } = observation.returns[place];
    const was = before.tasks[positions.get(task) ?? 0];
    if (status === 'ok' && (was.reservation ?? requestOf(was)?.object) === mailbox.name) all = [String(value), ...all];
  }
  for (const name of mailbox.waiters) {
    const { result } = after.tasks[positions.get(name) ?? 0];
    if (result?.status === 'ok') all = [String(result.value), ...all];
  }
  return all;
}

function waiterBesideSegment({ mailboxes }: KernelState): Flaw {
  for (const { name, segments, waiters, reserved = 0 } of mailboxes) {
    if (segments.length > reserved && waiters.length > 0)
      return `${waiters[0]} waits on ${name} beside ${segments[reserved]}`;
  }
  return undefined;
}

function emptyReservation({ mailboxes, tasks }: KernelState): Flaw {
  for (const { name, segments, reserved = 0 } of mailboxes) {
    const holders = tasks.filter(({ reservation }: TaskState) => reservation === name).length;
    if (holders !== reserved || reserved > segments.length) {
      return `${name} has ${reserved} of ${segments.length} segments reserved, for ${holders} tasks`;
    }
  }
  return undefined;
}

function wrongOverflow({ rules, before, step, answer }: Transition): Flaw {
  if (step.op !== 'MB$SEND' || !answer || answer.status === 'state') return undefined;
  const { name, segments } = findNamed(before.mailboxes, step.mailbox);
  if ((segments.length === rules.mailboxCapacity) === (answer.status === 'overflow')) return undefined;
  return `${name} held ${segments.length}, and the send gave ${answer.status}`;
}
