import { describe, expect, test } from 'vitest';
import { createActor, createMachine } from 'xstate';
import { describeChart } from '../model/charts.js';
import { MACHINES } from '../model/machines/index.js';
import { machineJson, machineSource, machines } from './machines.js';

describe.each(Object.keys(MACHINES))('%s', (name) => {
  test('the machine, its JSON and its source have the states and transitions of the model', () => {
    const body = machineSource(name)
      .replace(/^import .*/, '')
      .replace('export const machine =', 'return');
    const fromSource = new Function('createMachine', body)(createMachine);
    for (const copy of [machines[name], createMachine(JSON.parse(machineJson(name))), fromSource])
      expect(describeChart(copy)).toEqual(describeChart(MACHINES[name]));
  });

  test('it starts with no input', () => {
    const actor = createActor(machines[name]).start();
    actor.send({ type: 'boot' });
    expect(actor.getSnapshot().status).toBe('active');
  });
});

test('a misspelt name is refused', () => {
  expect(() => machineJson('semafore')).toThrow("Did you mean 'semaphore'?");
});
