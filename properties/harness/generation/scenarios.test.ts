import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { isInterruptSend, PRESETS } from '../../../model/vocabulary/index.js';
import { selectCalls } from '../formats/call-selection.js';
import { parseScenario } from '../formats/index.js';
import { traceOf } from '../lockstep/trace.js';
import { departures } from './domain.js';
import { scenarioOfRun, scenarios } from './scenarios.js';
import { rulesOfSeed } from './test-support.js';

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

test('a seed gives the scenarios that it gave in the first release', () => {
  const text = JSON.stringify(sample.map(({ system, steps }) => ({ system, steps })));
  expect(createHash('sha1').update(text).digest('hex')).toBe('8b23b0477457a1f116f0dc32e3a7e5f5932d6e18');
});

test('under any rules, a scenario is one that a file could hold', () => {
  for (let seed = 0; seed < 30; seed++) {
    const [scenario] = runs({ rules: rulesOfSeed(seed), interrupts: true }, 1, seed);
    expect(parseScenario(scenario)).toEqual(scenario);
  }
});

test('a kernel that ships is asked only what it has', () => {
  const { rules, calls } = PRESETS.threadx;
  const some = runs({ rules, calls }, 80);
  expect(operationsOf(some)).toEqual(new Set(['tick', ...calls]));
  expect(some.flatMap(departures)).toEqual([]);
  expect(some.every(({ system }) => system.rules === rules)).toBe(true);
  const hasInterrupts = ({ steps }) => steps.some(isInterruptSend);
  expect(some.some(hasInterrupts)).toBe(true);
  expect(runs({ rules, calls, interrupts: false }, 30).some(hasInterrupts)).toBe(false);
});

test('each departure from the restrictions is noticed', () => {
  const system = {
    rules: PRESETS.ucos.rules,
    priorities: 2,
    tasks: [{ name: 'a', priority: 1, maxPriority: 1 }],
    semaphores: [{ name: 's', count: 300 }],
    segments: [{ name: 'g' }],
    mailboxes: [{ name: 'm', segments: ['g'] }],
  };
  const steps = [
    { op: 'SF$SEND', semaphore: 's', units: 2 },
    { op: 'TS$SPRI', task: 'a', priority: 2 },
    { op: 'tick', times: 2 },
  ];
  expect(departures(parseScenario({ system, steps })).join(' ')).toBe(
    'maxPriority queuedAtBoot count units priority times',
  );
});
