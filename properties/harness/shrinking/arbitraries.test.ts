import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { PRESETS } from '../../../model/vocabulary/index.js';
import { selectCalls } from '../formats/call-selection.js';
import { parseScenario } from '../formats/index.js';
import { departures } from '../generation/domain.js';
import { runLockstep } from '../lockstep/lockstep.js';
import { misled } from '../lockstep/test-support.js';
import { scenarios, systems } from './arbitraries.js';

const delayIsAByte = misled({ step: (step) => (step.op === 'TS$DLAY' ? { ...step, ticks: step.ticks & 255 } : step) });
const agrees = (scenario) => runLockstep([createReferenceKernel(), delayIsAByte], scenario) === undefined;
const ONE_LONG_DELAY = parseScenario({ system: { tasks: [{ name: 't1' }] }, steps: [{ op: 'TS$DLAY', ticks: 256 }] });

test('fast-check shrinks the system, the steps and the numbers, and its path leads there again', () => {
  const property = fc.property(scenarios(), agrees);
  const { counterexample, counterexamplePath: path } = fc.check(property, { seed: 1 });
  expect(counterexample).toEqual([ONE_LONG_DELAY]);
  expect(fc.check(property, { seed: 1, path, endOnFailure: true }).counterexample).toEqual(counterexample);
});

test('it shrinks beside another arbitrary, and from an example', () => {
  const paired = fc.property(fc.nat(), scenarios(), (number, scenario) => number < 5 || agrees(scenario));
  expect(fc.check(paired, { seed: 1 }).counterexample).toEqual([5, ONE_LONG_DELAY]);
  const example = { ...ONE_LONG_DELAY, steps: [{ op: 'tick' }, { op: 'TS$DLAY', ticks: 999 }] };
  const fromExample = fc.check(fc.property(scenarios(), agrees), { examples: [[example]], numRuns: 1 });
  expect(fromExample.counterexample).toEqual([ONE_LONG_DELAY]);
});

test('a system shrinks by itself', () => {
  const isSmall = ({ tasks, semaphores }) => tasks.length < 3 || semaphores.every(({ count }) => count < 2);
  const tasks = ['t1', 't2', 't3'].map((name) => ({ name }));
  const { system } = parseScenario({ system: { tasks, semaphores: [{ name: 's1', count: 2 }] }, steps: [] });
  expect(fc.check(fc.property(systems(), isSmall), { seed: 1 }).counterexample).toEqual([system]);
});

test.each([
  ['calls', { calls: selectCalls(['mailbox']) }],
  ['rules', { rules: PRESETS.freertos.rules, calls: PRESETS.freertos.calls }],
  ['system', { system: fc.sample(systems(), { seed: 3, numRuns: 1 })[0] }],
])('all that is tried while shrinking is valid, and keeps to the given %s', (_, limits) => {
  const tried = [];
  const isShort = (scenario) => tried.push(scenario) && scenario.steps.filter(({ op }) => op !== 'tick').length < 3;
  expect(fc.check(fc.property(scenarios(limits), isShort), { seed: 1 }).counterexample[0].steps).toHaveLength(3);
  for (const scenario of tried) {
    expect(parseScenario(scenario)).toEqual(scenario);
    expect(departures(scenario)).toEqual([]);
    expect(scenario.steps.filter(({ op }) => op !== 'tick' && limits.calls?.includes(op) === false)).toEqual([]);
    expect(scenario.system).toEqual(limits.system ?? { ...scenario.system, rules: limits.rules });
  }
});
