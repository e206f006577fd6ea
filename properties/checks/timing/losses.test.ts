// The checks for lost interrupts and for the stack reserve, seen to fail.

import { expect, it } from 'vitest';
import { createNucleusKernel, type NucleusSources } from '../../../impl/nucleus/kernel.js';
import { edited } from '../../../impl/nucleus/test-support.js';
import { timingSystem } from './situations.js';
import { StormMeter } from './storm.js';
import { BUILT_CASES, runFree } from './worst-cases.js';

const TICK_STATES = 30_720;

function storm(sources: NucleusSources) {
  const rig = createNucleusKernel({ sources }).boot(timingSystem(2));
  const meter = new StormMeter();
  meter.sweep(rig, { op: 'MB$RCRW', mailbox: 'vacant', ticks: 2 }, 0, rig.save());
  return meter.totals;
}

it('a release of 254 waiters with interrupts off loses ticks and signals', () => {
  const sources = edited('semaphore.asm', 'SF$INIT', 'LOCK', 'LOCK\n DI');
  const { longestBusy, ticksLost, signalsLost } = runFree(createNucleusKernel({ sources }), BUILT_CASES[0]);
  expect(longestBusy).toBeGreaterThan(6 * TICK_STATES);
  expect(ticksLost).toBeGreaterThanOrEqual(5);
  expect(signalsLost).toBeGreaterThan(190);
});

it('a storm loses ticks if only one byte counts them', () => {
  expect(storm({}).ticksLost).toBe(0);
  expect(storm(edited('lock.asm', 'LK_DEFER_TICK', 'INX H', 'INR L')).ticksLost).toBe(256);
});

it('a storm overruns a stack if interrupts come on before the frame is gone', () => {
  expect(() => storm(edited('scheduler.asm', 'SCH_LEAVE', 'POP PSW', 'EI\n POP PSW\n JMP $+3'))).toThrow('overran');
});
