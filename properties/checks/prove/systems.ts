// The bounded systems that are proven. One system with every manager would have the product of all their structures,
// so each manager has its own, with the calls of the Task Manager beside it.

import {
  type CallName,
  CONNECTS,
  MANAGER_CALLS,
  MAX_PRIORITIES,
  plainSystem,
  SLEEPS,
  type System,
  TIME_CHAIN_COUNTS,
} from '../../../model/vocabulary/index.js';

export interface ProofSystem {
  readonly name: string;
  /** Its objects, classes, table and time chains. The proof ignores its other numbers, and takes all values. */
  readonly shape: System;
  /** The tick is always a step too. */
  readonly calls: readonly CallName[];
}

export const DEFAULT_TASKS: number = 2;
/** Each task multiplies the structures by ten or more, so no proof would end with more. */
export const MOST_TASKS: number = 8;
/** Two that wait and one that makes a call: the fewest for which the order of a queue matters. */
const QUEUE_TASKS = 3;

const { task: TASK, semaphore: SEMAPHORE, mailbox: MAILBOX, interrupt: INTERRUPT } = MANAGER_CALLS;
const TWO_CLASSES = { priorities: 2, table: [0, 1] };

function named(prefix: string, count: number): { name: string }[] {
  return Array.from({ length: count }, (_, index) => ({ name: `${prefix}${index + 1}` }));
}

function semaphores(count: number): Partial<System> {
  return { semaphores: named('s', count).map(({ name }) => ({ name, count: 0 })) };
}

/** The first mailbox holds the first segment at boot. */
function mailboxes(count: number, segments: number): Partial<System> {
  return {
    mailboxes: named('m', count).map(({ name }, index) => ({ name, segments: index === 0 ? ['g1'] : [] })),
    segments: named('g', segments),
  };
}

const EXCHANGE: Partial<System> = { exchanges: [{ name: 'x1', size: 1, low: 1, high: 1, filled: 0 }] };

function system(name: string, tasks: number, parts: Partial<System>, ...calls: (readonly CallName[])[]): ProofSystem {
  const shape = { ...plainSystem(...named('t', tasks).map((task) => task.name)), ...parts };
  return { name, shape, calls: calls.flat() };
}

/** Quick ones first, as the first system with a fault gives the counterexample. */
export function proofSystems(tasks: number = DEFAULT_TASKS): ProofSystem[] {
  const queued = tasks === 1 ? 1 : Math.max(tasks, QUEUE_TASKS);
  return [
    system('tasks', tasks, { priorities: 3, table: [0, 2] }, TASK),
    system('semaphores', tasks, { ...semaphores(1), ...TWO_CLASSES }, TASK, SEMAPHORE),
    system('mailboxes', tasks, mailboxes(2, 2), TASK, MAILBOX),
    system('exchanges', tasks, EXCHANGE, TASK, INTERRUPT),
    system('semaphore-queue', queued, semaphores(1), SEMAPHORE, ['TS$DLAY']),
    system('mailbox-queue', queued, mailboxes(1, 3), MAILBOX),
    system('connection-queue', queued, EXCHANGE, CONNECTS, ['IT$DCON', 'IT$TSIW', 'IT$ACKN', 'IT$SIGN']),
    system('ready-queue', queued, { priorities: 2 }, ['TS$SPRI', 'TS$SUSP', 'TS$RESM']),
    system('timer-queue', queued, { timeChains: 2 }, SLEEPS),
    system('mixed-waits', tasks, { ...semaphores(2), ...mailboxes(1, 1), timeChains: 2 }, SEMAPHORE, MAILBOX, [
      'TS$DLAY',
    ]),
    system('time-chains', 1, { timeChains: TIME_CHAIN_COUNTS.at(-1) }, SLEEPS),
    // The cursor crosses a page.
    system('table', 1, { priorities: 2, table: Array.from({ length: 300 }, (_, row) => row % 2) }, ['TS$SPRI']),
    system('classes', 1, { priorities: MAX_PRIORITIES, table: [128] }, ['TS$GPRI', 'TS$SPRI']),
  ];
}
