// The worst cases again, with the 8253 ticking as Wboot set it and a device that does not wait for the nucleus.

import { DEFAULT_TICK_MS, TIMER_HZ } from '../../../emulator/board/index.js';
import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import { Bench } from '../../../impl/nucleus/rig/bench.js';
import { Rig } from '../../../impl/nucleus/rig/rig.js';
import {
  type ExchangeDeclaration,
  type ExchangeState,
  MAX_EXCHANGE_SIZE,
  MAX_TASKS,
  type System,
} from '../../../model/vocabulary/index.js';
import type { FreeRun } from './result.js';
import { timingSystem } from './situations.js';
import type { BuiltCase } from './worst-cases.js';

/** These count ticks from boot. All other tasks wait by ACTION_AT, and the case is over by END_AT. */
const ACTION_AT = 40;
const END_AT = 62;
/** T-states from one signal to the next. The device holds one only, so a signal that finds it waiting is lost. */
const SIGNAL_PERIOD = 1000;

/** Together these exchanges hold all the signals of a run. */
const SINKS: readonly ExchangeDeclaration[] = ['first', 'second', 'third'].map(
  (name: string): ExchangeDeclaration => ({ name, size: MAX_EXCHANGE_SIZE, low: 1, high: 100, filled: 0 }),
);

export function runFree({ firmware }: NucleusKernel, { name, wait, action }: BuiltCase): FreeRun {
  const system: System = { ...timingSystem(MAX_TASKS), exchanges: SINKS };
  const bench = new Bench(firmware, true);
  const rig = new Rig(bench, system, (DEFAULT_TICK_MS * TIMER_HZ) / 1000);
  rig.finish();
  // The board's timer ran at its default while Wboot worked.
  bench.board.ticks = 0;
  for (let other = 1; other < MAX_TASKS; other++) rig.assign(other, wait(other, ACTION_AT));
  runUntil(rig, ACTION_AT);

  const device = attachDevice(rig);
  const call = action(ACTION_AT);
  if (call !== null) rig.assign(0, call);
  const longestBusy = runUntil(rig, END_AT);

  const { clock, exchanges } = rig.state();
  const { ticks } = bench.board;
  const taken = exchanges.reduce((sum: number, { filled }: ExchangeState): number => sum + filled, 0);
  const { signals } = device;
  return { name, longestBusy, ticks, ticksLost: ticks - clock, signals, signalsLost: signals - taken };
}

function attachDevice(rig: Rig): { readonly signals: number } {
  const { interrupts } = rig.cpu;
  const device = { signals: 0 };
  const alarm = rig.bench.board.alarm((due: number): void => {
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
  while (rig.bench.board.ticks < ticks) {
    rig.unsettle();
    // The first instruction is not timed, as it may be a HLT that lasts until the next interrupt.
    rig.advance();
    const start = cpu.cycles;
    while (!rig.settled && !(cpu.halted && cpu.interrupts.due() === null)) rig.advance();
    longest = Math.max(longest, cpu.cycles - start);
  }
  return longest;
}
