import { expect, it } from 'vitest';
import { savedResult, scratchFolder, termes } from '../test-support.js';
import { reportedText } from './report/test-support.js';

const prove = (out, ...args) => termes(['prove', '--workers', '1', '--out', out, ...args]);

it('says what it proved, and the report does too', async () => {
  const out = scratchFolder();
  const { status, stdout } = await prove(out, '--only', 'timer-queue', '--tasks', '1', '--require-complete');
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^PASS In 1 system of up to 1 task, with 2 of the 29 calls and the tick.*semaphore\.asm +\d+/s,
  );
  // The tick and two calls while the task runs, and the tick for each form of sleep on each chain.
  expect(savedResult(out, 'prove')).toMatchObject({ ok: true, complete: true, proofs: 7 });
  expect(await reportedText(out)).toMatch(/^prove held: .* timer-queue 1 task, 2 time chains /);
});

it('claims nothing if its time is up', async () => {
  const { status, stdout } = await prove(scratchFolder(), '--time', '0.001', '--require-complete');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^INCOMPLETE No system was proven\. The proof is not finished for tasks, .* its time was up/);
});

it('refuses a system that there is not', async () => {
  const { status, stderr } = await prove(scratchFolder(), '--only', 'semaphore');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/no system 'semaphore'.*semaphores/s)]);
});
