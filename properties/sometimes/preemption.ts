// Situations in which the CPU changes hands, or must not, under rules with preemption or sends from interrupts.

import { isInterruptSend, type Operation, type TaskState } from '../../model/vocabulary/index.js';
import type { Move } from '../harness/lockstep/lockstep.js';
import { type Conditions, fields, released, type Situation, sometimes, target, taskIn, where } from './situation.js';

const SENDS: readonly Operation[] = ['SF$SEND', 'MB$SEND'];
const PREEMPTIVE: Conditions = where('preemption', true);

/** The task that was running, if a higher one has taken the CPU from it. */
function preempted({ before, after }: Move): TaskState | undefined {
  const [loser, winner] = [taskIn(after, before.running), taskIn(after, after.running)];
  return loser && winner && !loser.wait && !loser.suspended && winner.priority < loser.priority ? loser : undefined;
}

const preempts = (move: Move): boolean => preempted(move) !== undefined;
const fromInterrupt = ({ step }: Move): boolean => isInterruptSend(step);
const isAboutCaller = (move: Move): boolean => fields(move).task === move.before.running;

function wakesEqual(move: Move): boolean {
  const priority = taskIn(move.before, move.before.running)?.priority;
  return released(move).some((task: TaskState) => task.priority === priority && !task.suspended);
}

export const PREEMPTION: readonly Situation[] = [
  sometimes('a send preempts its caller', SENDS, (move: Move) => !fromInterrupt(move) && preempts(move), PREEMPTIVE),
  sometimes('a resume preempts its caller', ['TS$RESM'], preempts, { ...PREEMPTIVE, needs: ['TS$SUSP'] }),
  sometimes('the end of a wait preempts at a tick', ['tick'], preempts, PREEMPTIVE),
  sometimes(
    'a task lowers itself below a ready one',
    ['TS$SPRI'],
    (move: Move) => isAboutCaller(move) && preempts(move),
    PREEMPTIVE,
  ),
  sometimes(
    'a task raises another above itself',
    ['TS$SPRI'],
    (move: Move) => !isAboutCaller(move) && preempts(move),
    PREEMPTIVE,
  ),
  sometimes(
    'a task is preempted while an equal is ready',
    ['tick', ...SENDS],
    (move: Move) => move.after.ready[preempted(move)?.priority ?? -1]?.length > 1,
    PREEMPTIVE,
  ),
  sometimes('a send wakes an equal of the running task', SENDS, wakesEqual, PREEMPTIVE),
  sometimes('a tick wakes an equal of the running task', ['tick'], wakesEqual, where('timeSlicing', false)),
  sometimes(
    'a task is given the priority that it has',
    ['TS$SPRI'],
    (move: Move) => target(move)?.priority === fields(move).priority,
    where('tieBreak', 'free'),
  ),
  sometimes('a send from an interrupt preempts', SENDS, (move: Move) => fromInterrupt(move) && preempts(move), {
    ...PREEMPTIVE,
    interrupts: true,
  }),
  sometimes(
    'a send from an interrupt wakes the idle CPU',
    SENDS,
    ({ before, after }: Move) => before.running === null && after.running !== null,
    { interrupts: true },
  ),
];
