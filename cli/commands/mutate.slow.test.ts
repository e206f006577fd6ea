import { expect, it } from 'vitest';
import type { MutateResult } from '../../properties/checks/mutation/result.js';
import { scratchFolder, termes } from '../test-support.js';

async function mutate(...args: string[]): Promise<MutateResult> {
  const { stdout } = await termes(['mutate', ...args, '--json', '--out', scratchFolder()]);
  return JSON.parse(stdout);
}

it('the default run kills every named mutant and 95% of a sample', async () => {
  const { shortfalls, total, killed, survivors, named } = await mutate();
  expect(shortfalls).toEqual([]);
  expect(total).toBeGreaterThanOrEqual(300);
  expect(killed / total).toBeGreaterThanOrEqual(0.95);
  expect(survivors.filter(({ equivalent }) => !equivalent)).toEqual([]);
  expect(named.filter(({ kill }) => kill?.by === 'races').length).toBeGreaterThanOrEqual(5);
});

it('it takes three wake-ups to kill some mutants of their list, and the sweep has them', async () => {
  const { survivors, total } = await mutate('LK_DRAIN_WAKE_UP', '--runs', '20', '--no-timing');
  expect(total).toBeGreaterThan(20);
  expect(survivors).toEqual([]);
});

it('threads change nothing', async () => {
  const args = ['SF_TAKE', 'count-rolls-over', '--runs', '100', '--injections', '0', '--no-timing', '--workers'];
  const [alone, together] = [await mutate(...args, '1'), await mutate(...args, '2')];
  expect({ ...together, seconds: 0 }).toEqual({ ...alone, seconds: 0 });
  expect(alone.killed).toBeGreaterThan(20);
});
