import { CALL_NAMES, CALLS, type CallName, type TaskState } from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import { HALF_RANGE, wrap } from '../harness/generation/edges.js';
import type { Move } from '../harness/lockstep/lockstep.js';
import {
  answered,
  fields,
  queueOf,
  released,
  type Situation,
  SUSPENDED_WAITERS,
  sometimes,
  UNRESTRICTED,
  where,
} from './situation.js';

const ABSOLUTE: readonly CallName[] = CALL_NAMES.filter((name: CallName) => CALLS[name].waitForm === 'absolute');

const ahead = (move: Move): number => wrap((fields(move).until ?? 0) - move.before.clock);
const expiries = ({ before, after }: Move): number => before.timers.length - after.timers.length;

/** One task alone timed out, from a queue of three or more, at a place that passes the test. */
function timedOutAt(move: Move, test: (place: number, last: number) => boolean): boolean {
  if (expiries(move) !== 1) return false;
  const task = findNamed(move.before.tasks, move.before.timers[0]);
  const queue = queueOf(move.before, task);
  return queue.length >= 3 && test(queue.indexOf(task.name), queue.length - 1);
}

export const TIME: readonly Situation[] = [
  sometimes(
    'a wait lasts across the wrap of the clock',
    ['tick'],
    ({ before, after }: Move) => after.clock < before.clock && after.timers.length > 0,
  ),
  sometimes('a deadline of 0 expires', ['tick'], (move: Move) => move.after.clock === 0 && expiries(move) > 0),
  sometimes('three waits end on one tick', ['tick'], (move: Move) => expiries(move) >= 3 && !fields(move).times),
  sometimes('over 128 waits end in one step', ['tick'], (move: Move) => expiries(move) > 128, UNRESTRICTED),
  sometimes(
    'a wait lasts through a quarter turn of the clock',
    ['tick'],
    (move: Move) => move.after.timers.length > 0 && (fields(move).times ?? 1) >= HALF_RANGE / 2,
    UNRESTRICTED,
  ),
  sometimes('the longest delay begins', ['TS$DLAY'], (move: Move) => fields(move).ticks === 65535),
  sometimes(
    'an absolute limit is the last one in the future',
    ABSOLUTE,
    (move: Move) => ahead(move) === HALF_RANGE - 1,
  ),
  sometimes('an absolute limit is the first one in the past', ABSOLUTE, (move: Move) => ahead(move) === HALF_RANGE),
  sometimes(
    'a request is met although its limit has passed',
    ['SF$RCAW', 'MB$RCAW', 'IT$CNAW'],
    (move: Move) => ahead(move) === 0 && answered(move) === 'ok',
  ),
  sometimes('the head of a queue times out', ['tick'], (move: Move) =>
    timedOutAt(move, (place: number) => place === 0),
  ),
  sometimes('the middle of a queue times out', ['tick'], (move: Move) =>
    timedOutAt(move, (place: number, last: number) => place > 0 && place < last),
  ),
  sometimes('the tail of a queue times out', ['tick'], (move: Move) =>
    timedOutAt(move, (place: number, last: number) => place === last),
  ),
  sometimes(
    'a suspended waiter times out',
    ['tick'],
    (move: Move) => expiries(move) > 0 && released(move).some((task: TaskState) => task.suspended),
    SUSPENDED_WAITERS,
  ),
  sometimes(
    'a timeout lets the next waiter be served',
    ['tick'],
    (move: Move) => expiries(move) > 0 && released(move).some((task: TaskState) => task.wait?.deadline === null),
    where('semaphoreGrant', 'handOff', UNRESTRICTED),
  ),
  sometimes('a grant cancels a timer between two others', ['SF$SEND', 'MB$SEND', 'IT$DCON'], (move: Move) => {
    const { before, after } = move;
    const ends = after.timers[0] === before.timers[0] && after.timers.at(-1) === before.timers.at(-1);
    return expiries(move) > 0 && ends;
  }),
];
