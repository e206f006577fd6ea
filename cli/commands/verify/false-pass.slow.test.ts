import { expect, it } from 'vitest';
import { scratchFolder, termes } from '../../test-support.js';
import { sleepersAdapter } from './test-support.js';

async function verify(adapter, ...args) {
  const { stdout } = await termes([
    'verify',
    '--adapter',
    adapter,
    '--only',
    'TS$DLAY',
    '--seed',
    '1',
    '--json',
    '--out',
    scratchFolder(),
    ...args,
  ]);
  return JSON.parse(stdout).counterexample;
}

it('a bad exit that one call causes is traced to that call', async () => {
  const adapter = sleepersAdapter(scratchFolder(), 'if (ticks === 0)', 'if (ticks === 0 && (process.exitCode = 23))');
  const { failure, steps } = await verify(adapter, '--runs', '20');
  expect(failure.message).toBe('the adapter exited with status 23 at the end of its input');
  expect(steps).toContainEqual({ op: 'TS$DLAY', ticks: 0 });
});

it("a bad exit of another thread's adapter is heard, also when the time runs out", async () => {
  const folder = scratchFolder();
  const adapter = `mkdir ${folder}/1 || ! mkdir ${folder}/2; second=$?; ${sleepersAdapter(folder)}; exit $second`;
  const { failure } = await verify(adapter, '--workers', '2', '--time', '20');
  expect(failure.message).toMatch(/status 1 at the end of its input; no single scenario/);
});
