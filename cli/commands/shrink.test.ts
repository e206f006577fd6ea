import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, termes, withCtrlC } from '../test-support.js';
import { sleepersAdapter } from './verify/test-support.js';

const REPORT = `
system:
  clock: 400
  tasks: [{ name: dial }, { name: ring }, { name: bill }]
steps:
  - { op: tick, times: 4 }
  - { op: TS$DLAY, ticks: 2 }
  - { op: tick }
  - { op: TS$DLAY, ticks: 1024 }
  - { op: tick, times: 9 }
`;

async function shrink(fault, ...args) {
  const out = scratchFolder();
  const file = join(out, 'report.yaml');
  writeFileSync(file, REPORT);
  const outcome = await termes(['shrink', file, '--adapter', sleepersAdapter(out, ...fault), '--out', out, ...args]);
  expect(readFileSync(file, 'utf8')).toBe(REPORT);
  return outcome;
}

test('shrink minimises a scenario from elsewhere', async () => {
  const { status, stdout } = await shrink(['if (ticks === 0)', 'if (ticks % 256 === 0)'], '--json');
  const { ok, counterexample } = JSON.parse(stdout);
  expect([status, ok]).toEqual([1, false]);
  expect(counterexample).toMatchObject({ shrunkFrom: 5, system: { clock: 0 }, steps: [{ op: 'TS$DLAY', ticks: 256 }] });
  expect(counterexample.system.tasks).toHaveLength(1);
});

test('Ctrl-C ends shrinking with the best so far', async () => {
  const { status, stdout } = await withCtrlC(() => shrink(['if (ticks === 0)', 'if (ticks % 256 === 0)'], '--json'));
  expect(status).toBe(1);
  expect(JSON.parse(stdout).counterexample.steps.length).toBeGreaterThan(1);
});

test('shrink says so when the scenario does not fail', async () => {
  expect(await shrink([])).toMatchObject({ status: 0, stdout: expect.stringContaining('nothing to shrink') });
});

test('shrink refuses a scenario that makes a call which is left out', async () => {
  expect(await shrink([], '--only', 'mailbox')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('TS$DLAY'),
  });
});

test("shrink warns that it does not judge a design's deadlock, whichever release saved it", async () => {
  const out = scratchFolder();
  await termes(['explore', 'examples/designs/lock-order.yaml', '--model-only', '--out', out]);
  const saved = join(out, 'explore', readdirSync(join(out, 'explore'))[0]);
  for (const file of [saved, 'compatibility/368d0ae/failed/explore/deadlock-82434f09.json']) {
    const outcome = await termes(['shrink', file, '--out', out]);
    expect(outcome).toMatchObject({ status: 0, stderr: expect.stringContaining('(deadlock)') });
  }
});
