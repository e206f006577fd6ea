import { describe, expect, test } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { sameObservation, sameState } from '../../../model/vocabulary/equality.js';
import { InputError, KernelFault } from '../../../model/vocabulary/index.js';
import { parseScenario } from '../formats/index.js';
import { runLockstep } from './lockstep.js';
import { misled } from './test-support.js';
import { recordedKernel, traceOf, withoutState } from './trace.js';

const scenario = parseScenario({
  system: {
    tasks: [{ name: 'a' }, { name: 'b' }],
    semaphores: [{ name: 's' }],
  },
  steps: [
    { op: 'SF$SEND', semaphore: 's', units: 1 },
    { op: 'SF$RCNW', semaphore: 's', units: 2 },
  ],
});
const sound = (name) => misled({}, name);
const generous = (name) => misled({ step: (step) => (step.op === 'SF$SEND' ? { ...step, units: 2 } : step) }, name);
const throwing = (error) =>
  misled({
    step: () => {
      throw error;
    },
  });

describe('a lockstep run', () => {
  test('passes kernels that agree, and shows each step to the watcher', () => {
    const counts = [];
    const watch = ({ before, after }) => counts.push([before.semaphores[0].count, after.semaphores[0].count]);
    expect(runLockstep([sound('one'), sound('two')], scenario, watch)).toBeUndefined();
    expect(counts).toEqual([
      [0, 1],
      [1, 1],
    ]);
  });

  test.each([0, 1, 2])('blames kernel %i when the other two outvote it', (odd) => {
    const kernels = ['one', 'two', 'three'].map((name, index) => (index === odd ? generous(name) : sound(name)));
    const failure = runLockstep(kernels, scenario);
    expect(failure).toMatchObject({ kind: 'state', step: 1, blamed: [kernels[odd].name] });
    expect(failure.difference.path).toBe('semaphores.s.count');
    expect(failure.difference.values.map(({ value }) => value)).toEqual(['1', '1', '1'].with(odd, '2'));
  });

  test('takes the first kernel to be right in a tie, and sees a kernel without state fail later', () => {
    expect(runLockstep([sound('model'), withoutState(generous('yours'))], scenario)).toMatchObject({
      kind: 'observation',
      step: 2,
      blamed: ['yours'],
      difference: { path: 'returns', values: [{ value: '[a: unavailable]' }, { value: '[a: ok]' }] },
    });
  });

  test('compares the state at boot', () => {
    const late = misled({ system: (system) => ({ ...system, clock: 1 }) });
    expect(runLockstep([sound('model'), late], scenario)).toMatchObject({ step: 0, difference: { path: 'clock' } });
  });

  test('holds kernels that agree to the invariants', () => {
    const failure = runLockstep([generous('one'), generous('two')], scenario);
    expect(failure).toMatchObject({ kind: 'invariant', step: 1, blamed: ['one', 'two'] });
    const lost = misled({ state: (state) => ({ ...state, ready: [[]] }) });
    expect(runLockstep([lost], scenario)).toMatchObject({ kind: 'invariant', step: 0 });
  });

  test('blames a kernel that throws, but passes bad input on', () => {
    const position = { file: 'task.asm', line: 7 };
    expect(runLockstep([sound('model'), throwing(new KernelFault('looped', position))], scenario)).toMatchObject({
      kind: 'fault',
      step: 1,
      blamed: ['reference'],
      position,
    });
    expect(runLockstep([throwing(new TypeError('oops'))], scenario).message).toBe('reference threw TypeError: oops');
    expect(() => runLockstep([throwing(new InputError('too big', ''))], scenario)).toThrow(InputError);
  });

  test('blames a kernel whose answer is no observation', () => {
    for (const answer of [undefined, null, {}, { running: 'a' }, { running: 'a', returns: [null] }]) {
      const failure = runLockstep([sound('model'), recordedKernel('yours', [answer])], scenario);
      expect(failure).toMatchObject({ step: 1, blamed: ['yours'] });
    }
  });
});

/** Copies of the value, each with one leaf changed or one list cut short. */
function* alterations(value) {
  if (typeof value !== 'object' || value === null) return yield typeof value === 'boolean' ? !value : 'altered';
  if (Array.isArray(value)) yield value.length > 0 ? value.slice(0, -1) : ['added'];
  for (const [key, part] of Object.entries(value)) {
    for (const altered of alterations(part))
      yield Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: altered });
  }
}

test('the quick comparisons notice a change in any field', () => {
  const rich = parseScenario({
    system: {
      tasks: [{ name: 'a' }, { name: 'b' }, { name: 'c' }],
      semaphores: [{ name: 's' }],
      segments: [{ name: 'g' }],
      mailboxes: [{ name: 'm' }],
      exchanges: [{ name: 'x', size: 2, low: 1, high: 1 }],
    },
    steps: [
      { op: 'SF$RCRW', semaphore: 's', units: 1, ticks: 5 },
      { op: 'MB$RCIW', mailbox: 'm' },
      { op: 'MB$SEND', mailbox: 'm', segment: 'g' },
    ],
  });
  const kernel = createReferenceKernel().boot(rich.system);
  for (const step of rich.steps) kernel.step(step);
  const state = kernel.state();
  expect(sameState(state, structuredClone(state))).toBe(true);
  expect([...alterations(state)].length).toBeGreaterThan(40);
  expect([...alterations(state)].filter((altered) => sameState(state, altered))).toEqual([]);

  const [, , sent] = traceOf(createReferenceKernel(), rich);
  const observation = { ...sent, returns: [{ task: 'b', status: 'ok', value: 'g' }], sign: 'ok', line: 'on' };
  expect(sameObservation(observation, structuredClone(observation))).toBe(true);
  expect([...alterations(observation)].filter((altered) => sameObservation(observation, altered))).toEqual([]);
});
