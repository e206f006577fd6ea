// The states from which the nucleus is timed, and the steps that are tried in each.

import {
  type CallName,
  MAX_PRIORITIES,
  type Step,
  type System,
  type TaskCall,
  type TaskDeclaration,
} from '../../../model/vocabulary/index.js';
import { stepsOf } from '../explore/small-system.js';

/** The steps that lead from boot to a state, in a system of this many tasks. */
export type Situation = (tasks: number) => Step[];

/** In the systems of the main figures. All tasks are in the first. */
export const CLASSES: number = 2;

/** The first task is the caller, which makes the timed call. */
export function timingSystem(tasks: number): System {
  const task = (_: unknown, at: number): TaskDeclaration => ({ name: `t${at}`, priority: 0, maxPriority: 0 });
  return {
    priorities: CLASSES,
    table: [0],
    timeChains: 1,
    clock: 0,
    tasks: Array.from({ length: tasks }, task),
    semaphores: [
      { name: 'empty', count: 0 },
      { name: 'stocked', count: 1 },
    ],
    segments: [{ name: 'loose' }, { name: 'queued' }],
    mailboxes: [
      { name: 'vacant', segments: [] },
      { name: 'posted', segments: ['queued'] },
    ],
    exchanges: [
      { name: 'input', size: 3, low: 1, high: 1, filled: 0 },
      { name: 'output', size: 1, low: 1, high: 1, filled: 1 },
    ],
  };
}

/** Every dispatch searches all classes. */
export function withManyClasses(system: System): System {
  return { ...system, priorities: MAX_PRIORITIES, table: [1] };
}

export const TICK: Step = { op: 'tick' };
export const SIGN: Step = { op: 'IT$SIGN', exchange: 'input' };

/** A tick passes the CPU on; each other task, counted from 1, makes a call that waits; and the caller runs again. */
export function othersWait(tasks: number, call: (other: number) => TaskCall): Step[] {
  return [TICK, ...Array.from({ length: tasks - 1 }, (_: unknown, at: number): Step => call(at + 1))];
}

function on(exchange: string, ...ops: ('IT$CNNW' | 'IT$ENAB' | 'IT$TSIW' | 'IT$SIGN')[]): Step[] {
  return ops.map((op: CallName): Step => ({ op, exchange }) as Step);
}

/** The next signal both wakes the task and brakes the line. */
const AWAIT_BRAKING: readonly Step[] = on('input', 'IT$CNNW', 'IT$ENAB', 'IT$SIGN', 'IT$TSIW', 'IT$TSIW');

/** With the gate cleared, the nucleus's own routine stands in for the user's. */
const AWAIT_UNHEARD: readonly Step[] = AWAIT_BRAKING.filter(({ op }: Step): boolean => op !== 'IT$ENAB');

const suspendSelf = (other: number): TaskCall => ({ op: 'TS$SUSP', task: `t${other}` });

/** The CPU idles, and the next `SIGN` starts the caller. */
export const IDLE_SITUATIONS: readonly Situation[] = [
  (tasks: number): Step[] => [...othersWait(tasks, suspendSelf), ...on('input', 'IT$CNNW', 'IT$TSIW')],
  (tasks: number): Step[] => [...othersWait(tasks, suspendSelf), ...AWAIT_BRAKING],
  (tasks: number): Step[] => [...othersWait(tasks, suspendSelf), ...AWAIT_UNHEARD],
];

const TIME_OUT_NEXT: TaskCall = { op: 'SF$RCRW', semaphore: 'empty', units: 1, ticks: 1 };

/** The CPU idles. The next `SIGN` wakes the caller, and the next tick all the others, which have moved to class 1. */
export function awaitSignalAndTick(tasks: number): Step[] {
  const other = (_: unknown, at: number): Step[] => [{ op: 'TS$SPRI', task: `t${at + 1}`, priority: 1 }, TIME_OUT_NEXT];
  return [...AWAIT_UNHEARD, ...Array.from({ length: tasks - 1 }, other).flat()];
}

export const SITUATIONS: readonly Situation[] = [
  (): Step[] => [...AWAIT_BRAKING],
  ...IDLE_SITUATIONS,
  (): Step[] => [],
  (tasks: number): Step[] => othersWait(tasks, suspendSelf),
  (tasks: number): Step[] => othersWait(tasks, () => TIME_OUT_NEXT),
  (tasks: number): Step[] => [...othersWait(tasks, () => TIME_OUT_NEXT), TIME_OUT_NEXT],
  (tasks: number): Step[] => othersWait(tasks, () => ({ op: 'MB$RCRW', mailbox: 'vacant', ticks: 2 })),
  (tasks: number): Step[] => othersWait(tasks, (other: number) => ({ op: 'TS$DLAY', ticks: other })),
  (tasks: number): Step[] => [
    ...on('input', 'IT$CNNW'),
    ...othersWait(tasks, () => ({ op: 'IT$CNRW', exchange: 'input', ticks: 2 })),
  ],
  // One task is ready, with the end of its call still to run, and the others sleep.
  (tasks: number): Step[] => [
    ...othersWait(tasks, (other: number) => (other === 1 ? suspendSelf(1) : { op: 'TS$DLAY', ticks: other - 1 })),
    { op: 'TS$RESM', task: 't1' },
  ],
  // Another task is connected, and all but the caller sleep.
  (tasks: number): Step[] =>
    othersWait(tasks, (other: number) => ({ op: 'TS$DLAY', ticks: other })).toSpliced(1, 0, ...on('input', 'IT$CNNW')),
  (): Step[] => [...on('input', 'IT$CNNW', 'IT$SIGN'), ...on('output', 'IT$CNNW', 'IT$ENAB', 'IT$TSIW')],
  (): Step[] => on('input', 'IT$CNNW', 'IT$ENAB', 'IT$SIGN', 'IT$SIGN', 'IT$TSIW'),
];

/** A tick, and every call on every object, with the caller or one other as the task. */
export const PROBES: readonly Step[] = stepsOf(timingSystem(2), {
  priority: [0, 1, 2],
  units: [0, 1, 0xffff],
  count: [0],
  // The clock is 0 or 1, so a limit has passed, or goes second on a full time chain, or goes at its end.
  until: [0, 2, 1000],
  ticks: [0, 1, 1000],
});
