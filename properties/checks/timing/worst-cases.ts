// The cases built to keep the nucleus busy for longest.

import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import {
  MAX_PRIORITIES,
  MAX_TASKS,
  type Step,
  type System,
  type TaskCall,
  TIME_CHAIN_COUNTS,
} from '../../../model/vocabulary/index.js';
import type { TimeChainCost, WorstCase } from './result.js';
import { othersWait, TICK, timingSystem } from './situations.js';
import { reach, timeStep } from './stopwatch.js';

/** Its limits count from `now`, the clock when the timed step comes. */
export interface BuiltCase {
  readonly name: string;
  /** What each task but the caller does first. They are counted from 1. */
  wait(other: number, now: number): TaskCall;
  /** Gives the timed call, or null if a tick is timed. */
  action(now: number): TaskCall | null;
}

const onSemaphore = (until: number): TaskCall => ({ op: 'SF$RCAW', semaphore: 'empty', units: 1, until });
const sleep = (until: number): TaskCall => ({ op: 'TS$WAIT', until });

/** Far enough for no deadline to come while a case runs. */
const LATER = 100;

export const BUILT_CASES: readonly BuiltCase[] = [
  {
    name: 'SF$INIT releases all other tasks',
    wait: (_: number, now: number): TaskCall => onSemaphore(now + LATER),
    action: (): TaskCall => ({ op: 'SF$INIT', semaphore: 'empty', count: 0 }),
  },
  {
    name: 'SF$SEND grants all other tasks',
    wait: (_: number, now: number): TaskCall => onSemaphore(now + LATER),
    action: (): TaskCall => ({ op: 'SF$SEND', semaphore: 'empty', units: MAX_TASKS }),
  },
  {
    name: 'all other tasks time out on one tick',
    wait: (_: number, now: number): TaskCall => onSemaphore(now + 1),
    action: (): null => null,
  },
  {
    name: 'insertion at the end of a full time chain',
    wait: (other: number, now: number): TaskCall => sleep(now + LATER + other),
    action: (now: number): TaskCall => sleep(now + LATER + MAX_TASKS),
  },
  {
    name: 'insertion in second place on a full time chain',
    wait: (other: number, now: number): TaskCall => sleep(now + LATER + other),
    action: (now: number): TaskCall => sleep(now + LATER + 1),
  },
];

/** `othersWait` takes one tick. */
const NOW = 1;

export function timeWorstCases(kernel: NucleusKernel, taskCounts: readonly number[]): WorstCase[] {
  const time = ({ wait, action }: BuiltCase, tasks: number): number => {
    const setUp = othersWait(tasks, (other: number): TaskCall => wait(other, NOW));
    return timeStep(reach(kernel, timingSystem(tasks), setUp), action(NOW) ?? TICK);
  };
  const search = (tasks: number): number => {
    const system: System = { ...timingSystem(tasks), priorities: MAX_PRIORITIES, table: [1] };
    return timeStep(kernel.boot(system), TICK);
  };
  return [
    ...BUILT_CASES.map(
      (built: BuiltCase): WorstCase => ({
        name: built.name,
        states: taskCounts.map((tasks: number): number => time(built, tasks)),
      }),
    ),
    { name: 'a tick searches 254 empty classes', states: taskCounts.map(search) },
  ];
}

export function timeChainCosts(kernel: NucleusKernel): TimeChainCost[] {
  const delay = (ticks: number): TaskCall => ({ op: 'TS$DLAY', ticks });
  const setUp = othersWait(MAX_TASKS, delay);
  return TIME_CHAIN_COUNTS.map((timeChains: number): TimeChainCost => {
    const rig = reach(kernel, { ...timingSystem(MAX_TASKS), timeChains }, setUp);
    const before = rig.save();
    const costs = setUp.map((_: Step, at: number): number => timeStep(rig, delay(at + 1), before));
    const total = costs.reduce((sum: number, cost: number): number => sum + cost, 0);
    return { timeChains, mean: Math.round(total / costs.length), worst: Math.max(...costs) };
  });
}
