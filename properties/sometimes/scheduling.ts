import { isTaskCall, MAX_PRIORITIES, MAX_TASKS } from '../../model/vocabulary/index.js';
import type { Move } from '../harness/lockstep/lockstep.js';
import {
  type Conditions,
  fields,
  type Situation,
  SUSPENDED_WAITERS,
  sometimes,
  target,
  taskIn,
  UNRESTRICTED,
  where,
} from './situation.js';

/** Ticks move the cursor through a table of any shape. */
const TABLES: Conditions = where('timeSlicing', true, UNRESTRICTED);

/** The class that a single tick started, less the class that its table row named. */
function classesPassedOver(move: Move): number {
  const started = (fields(move).times ?? 1) === 1 ? taskIn(move.after, move.after.running) : undefined;
  return started === undefined ? 0 : started.priority - move.system.table[move.before.cursor];
}

function isInsideChain(move: Move): boolean {
  const task = target(move);
  const chain = task === undefined ? [] : move.before.ready[task.priority];
  const place = chain.indexOf(task?.name ?? '');
  return place > 0 && place < chain.length - 1;
}

export const SCHEDULING: readonly Situation[] = [
  sometimes('dispatch passes over an empty class', ['tick'], (move: Move) => classesPassedOver(move) > 0, TABLES),
  sometimes('dispatch goes on from the highest class', ['tick'], (move: Move) => classesPassedOver(move) < 0, TABLES),
  sometimes(
    'the cursor passes row 255',
    ['tick'],
    ({ before, after }: Move) => before.cursor < 256 && after.cursor > 255,
    TABLES,
  ),
  sometimes(
    'the lowest of 255 classes runs',
    ['tick'],
    ({ system, after }: Move) =>
      system.priorities === MAX_PRIORITIES && taskIn(after, after.running)?.priority === MAX_PRIORITIES - 1,
    TABLES,
  ),
  sometimes(
    'the last of 255 tasks runs',
    ['tick'],
    ({ after }: Move) => after.tasks[MAX_TASKS - 1]?.name === after.running,
    TABLES,
  ),
  sometimes(
    'a task is suspended from the middle of a ready chain',
    ['TS$SUSP'],
    isInsideChain,
    where('tieBreak', 'fifo'),
  ),
  sometimes(
    'a task changes class from the middle of a ready chain',
    ['TS$SPRI'],
    (move: Move) => isInsideChain(move) && target(move)?.priority !== fields(move).priority,
    where('tieBreak', 'fifo'),
  ),
  sometimes('a waiting task has its priority set', ['TS$SPRI'], (move: Move) => Boolean(target(move)?.wait)),
  sometimes(
    'a task is resumed while it still waits',
    ['TS$RESM'],
    (move: Move) => Boolean(target(move)?.wait),
    SUSPENDED_WAITERS,
  ),
  sometimes('a task is suspended before it has seen its result', ['TS$SUSP'], (move: Move) =>
    Boolean(target(move)?.result),
  ),
  sometimes(
    'a call is made with no task running',
    ['TS$TOKEN', 'SF$SEND'],
    ({ before, step }: Move) => before.running === null && isTaskCall(step),
  ),
];
