import { expect, onTestFinished, test } from 'vitest';
import { LIMITS } from '../../../model/runtime/chosen/instance.js';
import { scratchFile, scratchFolder, termes } from '../../test-support.js';

test('scenarios without a verdict are no pass, and fail with --require-complete', async () => {
  // Real limits take thousands of states to reach.
  const limits = { ...LIMITS };
  onTestFinished(() => void Object.assign(LIMITS, limits));
  Object.assign(LIMITS, { branches: 1, runs: 1 });

  const system = scratchFile('system.yaml', 'tasks: [{ name: a }, { name: b }, { name: c }]');
  const args = [
    'verify',
    '--rules',
    'freertos:sliced',
    '--system',
    system,
    '--seed',
    '1',
    '--runs',
    '3',
    '--workers',
    '1',
  ];
  // The one state that is kept does not explain a kernel that never runs a task, but a dropped one might have.
  const idle = ['--adapter', 'node compatibility/368d0ae/inputs/idle.cjs'];
  const verify = (...more) => termes([...args, ...idle, '--out', scratchFolder(), ...more]);
  expect(await verify()).toMatchObject({ status: 0, stdout: expect.stringContaining('INCOMPLETE') });
  expect((await verify('--require-complete')).status).toBe(1);
});
