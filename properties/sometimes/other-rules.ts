// Situations that only other rules of waiting, granting and suspension than TERMES's allow.

import {
  CALL_NAMES,
  isInterruptSend,
  type MailboxState,
  type Operation,
  type Result,
  type Rules,
  SEGMENT_RECEIVES,
  type TaskState,
  UNIT_RECEIVES,
} from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import { LARGEST_FILLED_MAILBOX } from '../harness/generation/domain.js';
import type { Move } from '../harness/lockstep/lockstep.js';
import { endOfWait } from '../invariants/transition.js';
import {
  answered,
  type Conditions,
  fields,
  queueOf,
  released,
  type Situation,
  sometimes,
  target,
  taskIn,
  where,
} from './situation.js';

const RECEIVES: readonly Operation[] = [...UNIT_RECEIVES, ...SEGMENT_RECEIVES];
const ANY: readonly Operation[] = ['tick', ...CALL_NAMES];

const BY_PRIORITY: Conditions = { under: ({ waiterOrder }: Rules) => waiterOrder !== 'fifo' };
const RETRIES: Conditions = {
  under: ({ semaphoreGrant, mailboxGrant }: Rules) => semaphoreGrant === 'retry' || mailboxGrant === 'retry',
};
const RESERVES: Conditions = where('mailboxGrant', 'reserve');
const FILLS: Conditions = {
  under: ({ mailboxCapacity }: Rules) => mailboxCapacity !== null && mailboxCapacity <= LARGEST_FILLED_MAILBOX,
};

const mailbox = (move: Move): MailboxState => findNamed(move.before.mailboxes, fields(move).mailbox);

/** The caller began to wait at a place that passes the test. */
function joined({ before, after }: Move, test: (ahead: number, behind: number) => boolean): boolean {
  const caller = taskIn(after, before.running);
  const queue = caller ? queueOf(after, caller) : [];
  const place = queue.indexOf(before.running ?? '');
  return place >= 0 && test(place, queue.length - 1 - place);
}

function raisesWaiterAboveHead(move: Move): boolean {
  const task = target(move);
  const head = task && taskIn(move.before, queueOf(move.before, task)[0]);
  return head !== undefined && head !== task && (fields(move).priority ?? 0) < head.priority;
}

function steals(move: Move): boolean {
  const object = fields(move).semaphore ?? fields(move).mailbox;
  const isWoken = ({ retry }: TaskState): boolean => retry?.object === object && !retry?.due;
  return answered(move) === 'ok' && move.before.tasks.some(isWoken);
}

/** A task that had a second try to make has made it, with an outcome that passes the test. */
function triedAgain(move: Move, test: (was: TaskState, result: Result | undefined) => boolean): boolean {
  const tried = (was: TaskState, index: number): boolean =>
    was.retry !== undefined && move.after.tasks[index].retry === undefined && test(was, endOfWait(move, index));
  return move.before.tasks.some(tried);
}

const cutsReceiveShort = (move: Move): boolean => released(move).some(({ wait }: TaskState) => wait?.object);

export const OTHER_RULES: readonly Situation[] = [
  sometimes(
    'a waiter joins ahead of all others',
    RECEIVES,
    (move: Move) => joined(move, (ahead: number, behind: number) => ahead === 0 && behind > 0),
    BY_PRIORITY,
  ),
  sometimes(
    'a waiter joins between two others',
    RECEIVES,
    (move: Move) => joined(move, (ahead: number, behind: number) => ahead > 0 && behind > 0),
    BY_PRIORITY,
  ),
  sometimes('a waiter is raised above the head of its queue', ['TS$SPRI'], raisesWaiterAboveHead, BY_PRIORITY),
  sometimes('a unit is taken before the woken waiter runs', UNIT_RECEIVES, steals, where('semaphoreGrant', 'retry')),
  sometimes(
    'a segment is taken before the woken waiter runs',
    SEGMENT_RECEIVES,
    steals,
    where('mailboxGrant', 'retry'),
  ),
  sometimes(
    'a second try fails, and its task waits again',
    ANY,
    (move: Move) => triedAgain(move, (_: TaskState, result: Result | undefined) => !result),
    RETRIES,
  ),
  sometimes(
    'a second try succeeds after its deadline',
    ANY,
    (move: Move) =>
      triedAgain(
        move,
        ({ retry }: TaskState, result: Result | undefined) => retry?.due === true && result?.status === 'ok',
      ),
    RETRIES,
  ),
  sometimes(
    'a woken waiter finds nothing, and its deadline has come',
    ANY,
    (move: Move) =>
      triedAgain(
        move,
        ({ retry }: TaskState, result: Result | undefined) => !retry?.mayGiveUp && result?.status === 'timeout',
      ),
    RETRIES,
  ),
  sometimes(
    'a receive finds only reserved segments',
    SEGMENT_RECEIVES,
    (move: Move) => move.before.running !== null && mailbox(move).reserved === mailbox(move).segments.length,
    RESERVES,
  ),
  sometimes(
    'a receive takes the oldest segment while one is reserved',
    SEGMENT_RECEIVES,
    (move: Move) => mailbox(move).reserved !== undefined && answered(move) === 'ok',
    { under: (rules: Rules) => rules.mailboxGrant === 'reserve' && rules.mailboxCapacity !== 1 },
  ),
  sometimes('a send finds the mailbox full', ['MB$SEND'], (move: Move) => answered(move) === 'overflow', FILLS),
  sometimes(
    'a send from an interrupt finds the mailbox full',
    ['MB$SEND'],
    (move: Move) => isInterruptSend(move.step) && answered(move) === 'overflow',
    { ...FILLS, interrupts: true },
  ),
  sometimes(
    'a segment is sent while it is still queued',
    ['MB$SEND'],
    (move: Move) => answered(move) !== undefined && mailbox(move).segments.includes(fields(move).segment ?? ''),
    where('resend', 'ok'),
  ),
  sometimes('a suspension ends the wait of a receive', ['TS$SUSP'], cutsReceiveShort, {
    under: ({ suspendedWaiter }: Rules) => suspendedWaiter !== 'keepsWaiting',
  }),
  sometimes('a suspended task is suspended again', ['TS$SUSP'], (move: Move) => target(move)?.suspended === true, {
    under: ({ secondSuspend }: Rules) => secondSuspend !== 'state',
  }),
  sometimes(
    'a resume leaves a task suspended',
    ['TS$RESM'],
    (move: Move) => target(move)?.nested !== undefined,
    where('secondSuspend', 'nests', { needs: ['TS$SUSP'] }),
  ),
  sometimes(
    'a waiter that is not suspended is resumed',
    ['TS$RESM'],
    (move: Move) => target(move)?.suspended === false && target(move)?.wait !== null,
    { under: ({ strayResume }: Rules) => strayResume !== 'state' },
  ),
  sometimes(
    'a sleep has no deadline',
    ['TS$WAIT'],
    ({ before, after }: Move) => taskIn(after, before.running)?.wait?.deadline === null,
    where('passedDeadline', 'sleeps'),
  ),
];
