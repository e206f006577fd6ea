import { expect, test } from 'vitest';
import { createReferenceKernel } from '../../impl/reference/kernel.js';
import { PRESETS } from '../../model/vocabulary/index.js';
import { Tally } from '../checks/verify/batch.js';
import { openSubject } from '../checks/verify/subject.js';
import { DEFAULT_RUNS } from '../checks/verify/verify.js';
import { scenarioOfRun, scenarios } from '../harness/generation/scenarios.js';
import { contraryChooser } from '../harness/generation/test-support.js';
import { situationsWithin } from './index.js';

const namesWithin = (limits) => situationsWithin(limits).map(({ name }) => name);
const SITUATIONS = namesWithin({});

/** A lockstep run would check the invariants too, which costs more than the kernel does. */
function walk({ system, steps }, watch, chooser) {
  const instance = createReferenceKernel(chooser).boot(system);
  let after = instance.state();
  for (const step of steps) {
    const before = after;
    const observation = instance.step(step);
    after = instance.state();
    watch({ system, before, step, observation, after });
  }
}

/** Scouts with the quickest kernel, and keeps each run that was the first to reach something. */
function scout(space, runs, chooser = undefined) {
  const arbitrary = scenarios(space);
  const tally = new Tally(space);
  const witnesses = [];
  let missed = namesWithin(space);
  for (let run = 0; run < runs && missed.length > 0; run++) {
    const scenario = scenarioOfRun(arbitrary, 1, run);
    walk(scenario, tally.watcher(), chooser);
    const { sometimes } = tally.coverage();
    if (missed.some((name) => sometimes[name] > 0)) witnesses.push(scenario);
    missed = missed.filter((name) => sometimes[name] === 0);
  }
  return { witnesses, missed };
}

test('a default verification meets every rare situation, and the three kernels agree in each', async () => {
  const { witnesses, missed } = scout({}, DEFAULT_RUNS);
  expect(missed).toEqual([]);
  const { test: lockstep } = await openSubject();
  for (const scenario of witnesses) expect(await lockstep.run(scenario)).toBeUndefined();
});

test('with ticks alone, only situations of the dispatcher come about', () => {
  const { missed } = scout({ calls: [] }, 300);
  const reached = SITUATIONS.filter((name) => !missed.includes(name));
  expect(reached.filter((name) => !/dispatch|cursor|runs$/.test(name))).toEqual([]);
  expect(reached).toContain('dispatch passes over an empty class');
});

test.each(['freertos', 'ucos', 'chibios', 'rtx'])(
  'a short search meets every situation that %s allows, whatever it does at ties',
  (name) => {
    expect(scout(PRESETS[name], 2000, contraryChooser).missed).toEqual([]);
  },
);

test('a situation is listed only under rules that allow it', () => {
  expect(SITUATIONS).toHaveLength(48);
  expect(namesWithin(PRESETS.freertos)).toContain('a unit is taken before the woken waiter runs');
  expect(namesWithin(PRESETS.threadx)).not.toContain('a unit is taken before the woken waiter runs');
});
