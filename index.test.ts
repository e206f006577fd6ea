import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sleepersAdapter } from './cli/commands/verify/test-support.js';
import { scratchFolder } from './cli/test-support.js';
import * as library from './index.js';
import { misled } from './properties/harness/lockstep/test-support.js';
import { withoutState } from './properties/harness/lockstep/trace.js';

const { assertKernel, createReferenceKernel, InputError, verifyKernel } = library;

const deaf = withoutState(misled({ step: (step) => (step.op === 'IT$SIGN' ? { op: 'tick' } : step) }, 'mine'));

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

const system = { tasks: [{ name: 'a' }] };

test('replay checks a trace, and asks an adapter', async () => {
  const scenario = { system, steps: [{ op: 'tsdlay', ticks: 1 }] };
  const adapted = await library.replay(scenario, { adapter: sleepersAdapter(scratchFolder()) });
  expect(adapted).toMatchObject({ ok: true, kernels: ['model', 'adapter'], trace: [{ running: null }] });
  const wrong = await library.replay({ ...scenario, trace: [{ running: 'a' }] });
  expect({ ...wrong }).toMatchObject({ ok: false, failure: { step: 1 }, rules: expect.any(Array) });
});

test.each([
  ['systems', () => library.systems({ onyl: ['task'] })],
  ['scenarios', () => library.scenarios({ rule: 'freertos' })],
  ['a list of calls', () => library.scenarios({ only: 'task' })],
  ['explore', () => library.explore(system, { time: 1 })],
  ['shrink', () => library.shrink({ system, steps: [] }, deaf, { seed: 1 })],
  ['a kernel', () => library.shrink({ system, steps: [] }, undefined)],
  ['a scenario', () => library.replay({ system, step: [] })],
  ['a system', () => library.createModelKernel().boot({ task: [] })],
  ['the nucleus', () => library.createNucleusKernel({ sources: {} })],
  ['buildImage', () => library.buildImage(system, [], { source: {} })],
  ['Run', () => new library.Run({ memory: new Uint8Array(1), ranges: [] }, { race: true })],
])('a slip in %s is refused', async (_, use) => {
  await expect(async () => use()).rejects.toThrow(InputError);
});
