// The cases built to keep the nucleus busy for longest.

import { DEFAULT_TICK_MS, TIMER_HZ } from '../../../emulator/board/index.js';
import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import { Rig } from '../../../impl/nucleus/rig/rig.js';
import { TargetBoard } from '../../../impl/nucleus/rig/target-board.js';
import {
  type ExchangeDeclaration,
  type ExchangeState,
  MAX_EXCHANGE_SIZE,
  MAX_TASKS,
  type Step,
  type System,
  type TaskCall,
  TIME_CHAIN_COUNTS,
} from '../../../model/vocabulary/index.js';
import type { FreeRun, TimeChainCost } from './result.js';
import {
  awaitSignalAndTick,
  IDLE_SITUATIONS,
  othersWait,
  SIGN,
  type Situation,
  TICK,
  timingSystem,
  withManyClasses,
} from './situations.js';
import { reach, timeStep, timeTogether } from './stopwatch.js';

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

const MOST_CHAINS: number = Math.max(...TIME_CHAIN_COUNTS);

/** More chains do not shorten the walk if all deadlines have the same low bits. */
const ON_ONE_CHAIN: BuiltCase = {
  name: `insertion in second place, all on one of ${MOST_CHAINS} chains`,
  wait: (other: number, now: number): TaskCall => sleep(now + other * MOST_CHAINS),
  action: (now: number): TaskCall => sleep(now + MOST_CHAINS),
};

/** `othersWait` takes one tick. */
const NOW = 1;

/** By name, for one number of tasks. */
export function timeWorstCases(kernel: NucleusKernel, tasks: number): Map<string, number> {
  const system = timingSystem(tasks);
  const time = ({ wait, action }: BuiltCase, timeChains: number): number => {
    const setUp = othersWait(tasks, (other: number): TaskCall => wait(other, NOW));
    return timeStep(reach(kernel, { ...system, timeChains }, setUp), action(NOW) ?? TICK);
  };
  const allTimeOut = [...othersWait(tasks, (): TaskCall => onSemaphore(NOW + 1)), onSemaphore(NOW + 1)];
  const searching = withManyClasses(system);
  const wake = (situation: Situation): number => timeStep(reach(kernel, searching, situation(tasks)), SIGN);
  return new Map([
    ...BUILT_CASES.map((built: BuiltCase): [string, number] => [built.name, time(built, 1)]),
    ['a tick searches 254 empty classes', timeStep(kernel.boot(searching), TICK)],
    [ON_ONE_CHAIN.name, time(ON_ONE_CHAIN, MOST_CHAINS)],
    ['all tasks time out on one tick, on an idle CPU', timeStep(reach(kernel, system, allTimeOut), TICK)],
    ['interrupt to task, past 254 empty classes', Math.max(...IDLE_SITUATIONS.map(wake))],
    ['interrupt to task, as all other tasks time out', timeSignalWithTick(kernel, system)],
  ]);
}

/** The woken task runs first, but only when the tick has ended the waits of all the others. */
export function timeSignalWithTick(kernel: NucleusKernel, system: System): number {
  // Each task takes a row in the setting up. The signal's dispatch then searches every class, and the tick's all but
  // class 1, so that it too comes to the woken task.
  const rows = [1, 2 % system.priorities];
  const table = system.tasks.length % 2 === 0 ? rows : rows.toReversed();
  return timeTogether(reach(kernel, { ...system, table }, awaitSignalAndTick(system.tasks.length)), [TICK, SIGN]);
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

/** These count ticks from boot. All other tasks wait by ACTION_AT, and the case is over by END_AT. */
const ACTION_AT = 40;
const END_AT = 62;
/** T-states from one signal to the next. The device holds one only, so a signal that finds it waiting is lost. */
const SIGNAL_PERIOD = 1000;

/** Together these exchanges hold all the signals of a run. */
const SINKS: readonly ExchangeDeclaration[] = ['first', 'second', 'third'].map(
  (name: string): ExchangeDeclaration => ({ name, size: MAX_EXCHANGE_SIZE, low: 1, high: 100, filled: 0 }),
);

/** A worst case again, with the 8253 ticking as Wboot set it and a device that does not wait for the nucleus. */
export function runFree({ firmware }: NucleusKernel, { name, wait, action }: BuiltCase): FreeRun {
  const system: System = { ...timingSystem(MAX_TASKS), exchanges: SINKS };
  const target = new TargetBoard(firmware, true);
  const rig = new Rig(target, system, (DEFAULT_TICK_MS * TIMER_HZ) / 1000);
  rig.finish();
  // The board's timer ran at its default while Wboot worked.
  target.board.ticks = 0;
  for (let other = 1; other < MAX_TASKS; other++) rig.assign(other, wait(other, ACTION_AT));
  runUntil(rig, ACTION_AT);

  const device = attachDevice(rig);
  const call = action(ACTION_AT);
  if (call !== null) rig.assign(0, call);
  const longestBusy = runUntil(rig, END_AT);

  const { clock, exchanges } = rig.state();
  const { ticks } = target.board;
  const taken = exchanges.reduce((sum: number, { filled }: ExchangeState): number => sum + filled, 0);
  const { signals } = device;
  return { name, longestBusy, ticks, ticksLost: ticks - clock, signals, signalsLost: signals - taken };
}

function attachDevice(rig: Rig): { readonly signals: number } {
  const { interrupts } = rig.cpu;
  const device = { signals: 0 };
  const alarm = rig.target.board.alarm((due: number): void => {
    const exchange = SINKS[device.signals++ % SINKS.length].name;
    if (!interrupts.rst55 && !interrupts.rst65) rig.begin({ op: 'IT$SIGN', exchange });
    alarm.set(due + SIGNAL_PERIOD);
  });
  alarm.set(rig.cpu.cycles);
  return device;
}

/** Returns the longest time for which the CPU neither idled nor had a task at rest. */
function runUntil(rig: Rig, ticks: number): number {
  const { cpu } = rig;
  let longest = 0;
  while (rig.target.board.ticks < ticks) {
    rig.unsettle();
    // The first instruction is not timed, as it may be a HLT that lasts until the next interrupt.
    rig.advance();
    const start = cpu.cycles;
    while (!rig.settled && !(cpu.halted && cpu.interrupts.due() === null)) rig.advance();
    longest = Math.max(longest, cpu.cycles - start);
  }
  return longest;
}
