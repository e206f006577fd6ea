import { expect, it } from 'vitest';
import { createNucleusKernel, type NucleusSources } from '../../../impl/nucleus/kernel.js';
import { edited } from '../../../impl/nucleus/test-support.js';
import { shrinkRace } from './shrink.js';
import type { Found } from './sweep.js';
import { ONE_TICK_OWED, STALE_COUNT, shortSweep } from './test-support.js';

function shrunk(sources: NucleusSources) {
  const nucleus = createNucleusKernel({ sources });
  return shrinkRace(nucleus, shortSweep(nucleus).found as Found);
}

it('keeps the steps after a race that it takes to show it', async () => {
  const { steps, race, system, shrunkFrom } = await shrunk(STALE_COUNT);
  expect(race).toMatchObject({
    step: 1,
    injections: [{ interrupt: { op: 'tick' }, before: { file: 'semaphore.asm' } }],
  });
  expect(steps[0].op).toBe('SF$SEND');
  expect([steps.length, system.tasks.length, system.exchanges.length]).toEqual([3, 2, 0]);
  expect(shrunkFrom).toBeGreaterThan(3);
});

it('brings several interrupts down to one', async () => {
  const { steps, race, failure } = await shrunk(ONE_TICK_OWED);
  expect(race?.injections).toHaveLength(1);
  expect(steps.length).toBeLessThanOrEqual(2);
  expect(failure.objections).toMatchObject([{ path: 'clock' }]);
});

it('drops a race that the fault does not need', async () => {
  const { steps, race, failure } = await shrunk(edited('task.asm', 'TS_SLEEP', 'LOCK', ''));
  expect([steps.length, race, failure.step]).toEqual([1, undefined, 1]);
});
