import { expect, onTestFinished, test } from 'vitest';
import { assertKernel, createReferenceKernel, verifyKernel } from '../index.js';
import { LIMITS } from '../model/runtime/chosen/instance.js';

test('scenarios without a verdict are no pass', async () => {
  // Real limits take thousands of states to reach.
  const limits = { ...LIMITS };
  onTestFinished(() => void Object.assign(LIMITS, limits));
  Object.assign(LIMITS, { branches: 1, runs: 1 });

  const reference = createReferenceKernel();
  const wrong = {
    name: 'wrong',
    boot(system) {
      const instance = reference.boot(system);
      return { step: (step) => ({ ...instance.step(step), running: null }) };
    },
  };
  const system = { tasks: [{ name: 'a' }, { name: 'b' }, { name: 'c' }] };
  const options = { seed: 1, runs: 3, rules: { tieBreak: 'free' }, only: ['TS$TOKEN'], system };
  const result = await verifyKernel(wrong, options);
  expect(result.counterexample).toBeUndefined();
  expect(result).toMatchObject({ ok: false, coverage: { undecided: 3 } });
  await expect(assertKernel(wrong, options)).rejects.toThrow('No verdict was reached on 3 of 3 scenarios');
});
