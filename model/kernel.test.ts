import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { assign } from 'xstate';
import { shortestScenarios } from '../properties/checks/explore/paths/shortest.js';
import { parseSystem, readScenario } from '../properties/harness/formats/index.js';
import { scenarioOfRun, scenarios } from '../properties/harness/generation/scenarios.js';
import { runLockstep } from '../properties/harness/lockstep/lockstep.js';
import { createModelKernel } from './kernel.js';
import { addCoverage, KernelFault, type Scenario, type Step, ticksIn } from './vocabulary/index.js';

const folder = fileURLToPath(new URL('../examples/conformance/', import.meta.url));
const model = createModelKernel();
const { system } = parseSystem({ tasks: [{ name: 'a' }, { name: 'b' }], semaphores: [{ name: 's', count: 1 }] });
const take: Step = { op: 'SF$RCIW', semaphore: 's', units: 1 };

function randomScenarios(count: number, fits: (scenario: Scenario) => boolean) {
  const arbitrary = scenarios();
  const found: Scenario[] = [];
  for (let run = 0; found.length < count; run++) {
    const scenario = scenarioOfRun(arbitrary, 1, run);
    if (fits(scenario)) found.push(scenario);
  }
  return found;
}

function totalTicks({ steps }: Scenario) {
  return steps.reduce((sum, step) => sum + ticksIn(step), 0);
}

describe('the model', () => {
  it.each(readdirSync(folder).filter((file) => file.endsWith('.json')))('gives the trace of %s', (file) => {
    const { system, steps, trace } = readScenario(folder + file);
    const instance = model.boot(system);
    expect(steps.map((step) => instance.step(step))).toStrictEqual(trace);
  });

  it('does the same from its cache as with XState for every event, on every transition and at random', () => {
    const plain = { ...createModelKernel({ plain: true }), name: 'plain' };
    const random = randomScenarios(10, (drawn) => drawn.steps.length < 150 && totalTicks(drawn) < 200);
    for (const scenario of [...Object.values(shortestScenarios()), ...random]) {
      expect(runLockstep([model, plain], scenario)).toBeUndefined();
    }
  });

  it('does the same in one long tick as in single ticks', () => {
    const single = createModelKernel();
    for (const { system, steps } of randomScenarios(60, (drawn) => totalTicks(drawn) < 3000)) {
      const [atOnce, oneByOne] = [model.boot(system), single.boot(system)];
      for (const step of steps) {
        const parts = step.op === 'tick' ? Array<Step>(step.times ?? 1).fill({ op: 'tick' }) : [step];
        expect(atOnce.step(step).returns).toEqual(parts.flatMap((part) => oneByOne.step(part).returns));
      }
      expect(atOnce.state()).toEqual(oneByOne.state());
    }
    expect(model.coverage().transitions['clock.betweenTicks: skip']).toBeGreaterThan(0);
  });

  it('runs few of the ticks of a long, quiet stretch', () => {
    const kernel = createModelKernel();
    const instance = kernel.boot(system);
    instance.step({ op: 'tick', times: 65535 });
    expect(instance.state()).toMatchObject({ clock: 65535, running: 'b' });
    expect(kernel.coverage().transitions['clock.betweenTicks: tick']).toBe(3);
  });

  it('goes back to a snapshot any number of times, and never changes a state that it gave out', () => {
    const instance = model.boot(system);
    const [snapshot, given, copy] = [instance.save(), instance.state(), structuredClone(instance.state())];
    for (let round = 0; round < 2; round++) {
      instance.step(take);
      expect(instance.step(take).running).toBe('b');
      instance.restore(snapshot);
      expect(instance.state()).toEqual(copy);
    }
    expect(given).toEqual(copy);
  });
});

describe.each([false, true])('replacing part of a machine (plain: %s)', (plain) => {
  it('takes a guard', () => {
    const provide = { semaphore: { guards: { countCoversCall: () => false } } };
    expect(createModelKernel({ provide, plain }).boot(system).step(take).running).toBe('b');
  });

  it('takes an action', () => {
    const provide = { semaphore: { actions: { takeUnits: assign({ count: () => 7 }) } } };
    const instance = createModelKernel({ provide, plain }).boot(system);
    instance.step(take);
    expect(instance.state().semaphores[0].count).toBe(7);
  });

  it('refuses a name that the machine does not have', () => {
    expect(() => createModelKernel({ provide: { task: { guards: { isLucky: () => true } } }, plain })).toThrow(
      'isLucky',
    );
  });
});

it('reports machines that never settle as a fault, and does not hang', () => {
  const instance = createModelKernel({ provide: { clock: { actions: { removeTimer: assign({}) } } } }).boot(system);
  instance.step({ op: 'TS$DLAY', ticks: 1 });
  expect(() => instance.step({ op: 'tick' })).toThrow(KernelFault);
});

it('counts each state entered and each transition taken, in a form that adds up', () => {
  const kernel = createModelKernel();
  const instance = kernel.boot(system);
  instance.step(take);
  instance.step(take);
  const coverage = kernel.coverage();
  expect(coverage.states).toMatchObject({ task: 2, 'task.activity.running': 2, 'semaphore.contended': 1, mailbox: 0 });
  expect(coverage.transitions).toMatchObject({
    'semaphore.uncontended: SF$RCxW [countCoversCall]': 1,
    'semaphore.uncontended: SF$RCxW [isZeroUnits]': 0,
    'semaphore.uncontended: SF$RCxW': 1,
  });
  expect(addCoverage(coverage, coverage).states.task).toBe(4);
});
