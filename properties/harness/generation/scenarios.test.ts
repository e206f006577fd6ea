import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { selectCalls } from '../formats/call-selection.js';
import { parseScenario } from '../formats/index.js';
import { traceOf } from '../lockstep/trace.js';
import { scenarioOfRun, scenarios } from './scenarios.js';

const runs = (space, count, seed = 1) => {
  const arbitrary = scenarios(space);
  return Array.from({ length: count }, (_, run) => scenarioOfRun(arbitrary, seed, run));
};
const sample = runs({}, 300);
const operationsOf = (some) => new Set(some.flatMap(({ steps }) => steps.map(({ op }) => op)));

test('a seed and a run number fix the scenario', () => {
  expect(scenarioOfRun(scenarios(), 1, 17)).toEqual(sample[17]);
  expect(scenarioOfRun(scenarios(), 2, 17)).not.toEqual(sample[17]);
});

test('every scenario is one that a file could hold', () => {
  for (const scenario of sample) expect(parseScenario(scenario)).toEqual(scenario);
});

test('few steps are wasted on an idle CPU or a refusal', () => {
  const outcomes = sample.flatMap((scenario) => {
    const trace = traceOf(createReferenceKernel(), scenario);
    return scenario.steps.map(({ op }, index) => {
      const idle = op !== 'tick' && op !== 'IT$SIGN' && trace[index - 1]?.running === null;
      return idle || ['state', 'denied', 'range'].includes(trace[index].returns[0]?.status);
    });
  });
  expect(outcomes.filter(Boolean).length / outcomes.length).toBeLessThan(0.1);
});

test('a restricted run makes only the permitted calls, and has only their objects', () => {
  const calls = selectCalls(['Semaphore', 'tsdlay']);
  const restricted = runs({ calls }, 100);
  expect(operationsOf(restricted)).toEqual(new Set(['tick', ...calls]));
  expect(restricted.flatMap(({ system }) => [...system.mailboxes, ...system.segments, ...system.exchanges])).toEqual(
    [],
  );
});

test.each([['tick'], ['MB$RCIW'], ['IT$TSIW'], ['TS$SUSP']])('runs end although %s alone allows little', (name) => {
  expect(operationsOf(runs({ calls: selectCalls([name]) }, 30))).toEqual(new Set(['tick', name]));
});

test('a given system is used as it is, whatever objects it lacks', () => {
  const { system } = parseScenario({ system: { tasks: [{ name: 'only' }], mailboxes: [{ name: 'm' }] }, steps: [] });
  for (const scenario of runs({ system }, 100)) {
    expect(scenario.system).toBe(system);
    expect(parseScenario(scenario)).toEqual(scenario);
  }
});

test('a mistyped name gets a suggestion', () => {
  expect(() => selectCalls(['semafore'])).toThrow('Did you mean semaphore?');
  expect(() => selectCalls(['SFSNED'])).toThrow('Did you mean SF$SEND?');
});

test('fast-check can shrink a scenario by itself', () => {
  const neverSends = fc.property(scenarios(), ({ steps }) => steps.every(({ op }) => op !== 'SF$SEND'));
  expect(fc.check(neverSends, { seed: 1 }).counterexample[0].steps).toMatchObject([{ op: 'SF$SEND' }]);
});
