import { expect, it } from 'vitest';
import { plainSystem, type Step } from '../../model/vocabulary/index.js';
import { createNucleusKernel, type NucleusSources } from './kernel.js';
import { edited, planted } from './test-support.js';

const SYSTEM = { ...plainSystem('a', 'b', 'c'), priorities: 3, table: [1], semaphores: [{ name: 's', count: 0 }] };
const WAIT: Step = { op: 'SF$RCRW', semaphore: 's', units: 1, ticks: 1 };

function timeOut(sources: NucleusSources) {
  const rig = createNucleusKernel({ sources }).boot(SYSTEM);
  for (const step of [WAIT, WAIT, { op: 'tick' }, WAIT, WAIT, WAIT, { op: 'tick' }] as const) rig.step(step);
}

it('holds ours true where they are reached exactly', () => {
  expect(() => timeOut({})).not.toThrow();
});

it.each([
  ['wait.asm', 'WT_END', 'bound others', 'bound others - 1'],
  ['wait.asm', 'WT_END', 'bound others', 'bound tasks - 1'],
  ['scheduler.asm', 'SCH_NEXT_CLASS', 'bound classes', 'bound classes - 1'],
  ['scheduler.asm', 'SCH_NEXT_CLASS', 'bound 1', 'bound 0'],
  ['wait.asm', 'WT_TIME_OUT', 'SF_SERVE', 'WT_END, user'],
])('fails a run that breaks one: %s, %s, "%s" as "%s"', (file, label, old, replacement) => {
  const expected = new RegExp(`broke its annotation "@.*${replacement}" at ${file}:\\d+`);
  expect(() => timeOut(edited(file, label, old, replacement))).toThrow(expected);
});

it('does not count the steps that ran while a call was preempted against that call', () => {
  const sleep: Step = { op: 'TS$DLAY', ticks: 9 };
  // It sleeps as ours does, but takes the lock with interrupts off.
  const kernel = createNucleusKernel({ sources: planted('task.asm', 'TS_SLEEP', 'LOCK', 'DI / LOCK / EI') });
  const rig = kernel.boot(SYSTEM);
  rig.begin(sleep);
  while (rig.target.instructionAt(rig.cpu.pc) === undefined) rig.advance();
  rig.advance();
  rig.begin({ op: 'tick' });
  expect(rig.finish().running).toBe('b');
  // The dispatch after c's call starts a, whose own call then searches the classes again and finds b.
  expect([rig.step({ op: 'tick' }).running, rig.step(sleep).running]).toEqual(['c', 'b']);
});

it('refuses a limit that it cannot read', () => {
  const sources = edited('scheduler.asm', 'SCH_NEXT_CLASS', 'bound 1', 'bound tasks * tasks');
  expect(() => createNucleusKernel({ sources })).toThrow(/scheduler\.asm.*\d+.*cannot be read/);
});
