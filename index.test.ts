import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sleepersAdapter } from './cli/commands/verify/test-support.js';
import { scratchFolder } from './cli/test-support.js';
import * as library from './index.js';
import { misled } from './properties/harness/lockstep/test-support.js';
import { withoutState } from './properties/harness/lockstep/trace.js';

const { assertKernel, createReferenceKernel, InputError, verifyKernel } = library;

const deaf = withoutState(misled({ step: (step) => (step.op === 'IT$SIGN' ? { op: 'tick' } : step) }, 'mine'));

test('the public surface is what the manual lists', () => {
  expect(Object.keys(library).sort()).toEqual(['InputError', 'assertKernel', 'createReferenceKernel', 'verifyKernel']);
});

test('a sound kernel passes, in this process or as an adapter', async () => {
  const options = { seed: 1, runs: 30, only: ['TS$DLAY'] };
  const inProcess = await assertKernel(withoutState(createReferenceKernel()), options);
  const adapted = await assertKernel({ adapter: sleepersAdapter(scratchFolder()) }, options);
  expect(inProcess).toMatchObject({ ok: true, runs: 30, kernels: ['model', 'reference'] });
  expect(adapted).toMatchObject({ ok: true, steps: inProcess.steps, coverage: inProcess.coverage });
});

test('a fault rejects with the steps, and is kept to be run first', async () => {
  const keepIn = scratchFolder();
  await expect(assertKernel(deaf, { seed: 1, keepIn })).rejects.toThrow(
    /> 1 +IT\$SIGN\(x1\).*first difference is in sign/s,
  );
  expect(readdirSync(keepIn)).toHaveLength(1);
  expect(await verifyKernel(deaf, { seed: 2, keepIn })).toMatchObject({ ok: false, runs: 0, kept: 1 });
  expect(await verifyKernel(deaf, { runs: 20, seed: 2, keepIn, except: ['interrupt'] })).toMatchObject({
    ok: true,
    kept: 0,
  });
});

test('a given system is the one in the counterexample', async () => {
  const system = { tasks: [{ name: 'a' }, { name: 'b' }], exchanges: [{ name: 'keys', size: 4, low: 1, high: 3 }] };
  const { counterexample } = await verifyKernel(deaf, { seed: 1, system });
  expect(counterexample).toMatchObject({ system, steps: [{ op: 'IT$SIGN', exchange: 'keys' }] });
});

test.each([
  { runs: 0 },
  { seconds: Number.NaN },
  { seed: -1 },
  { only: [] },
  { only: ['mailbox'], system: { tasks: [{ name: 'a' }] } },
  { system: { tasks: [] } },
])('options that could only pass vacuously, or make no sense, are refused: %j', async (options) => {
  await expect(verifyKernel(deaf, options)).rejects.toThrow(InputError);
});
