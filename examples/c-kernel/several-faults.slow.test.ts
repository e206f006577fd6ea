// Plants ordinary mistakes in the C kernel, beside the one that it has.

import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder, termes } from '../../cli/test-support.js';

const MISTAKES = {
  // This one shows in most scenarios, and early.
  'task.sleep-result': ['scheduler.c', 'wait == SLEEP ? OK : TIMEOUT', 'TIMEOUT'],
  'task.priority-range': ['managers.c', 'priority < task->max_priority || ', ''],
  'mailbox.resend': ['managers.c', 'segment->queued = false;', ''],
  'flow.open': ['managers.c', '< exchange->low', '<= exchange->low'],
};

async function keepGoing(mistakes: string[][]) {
  const folder = scratchFolder();
  cpSync(import.meta.dirname, folder, { recursive: true });
  for (const [file, right, wrong] of mistakes) {
    writeFileSync(join(folder, file), readFileSync(join(folder, file), 'utf8').replace(right, wrong));
  }
  execFileSync('cc', ['-o', 'kernel', ...readdirSync(folder).filter((file) => file.endsWith('.c'))], { cwd: folder });
  const [kernel, out] = [join(folder, 'kernel'), join(folder, 'out')];
  const flags = ['--keep-going', '--seed', '1', '--runs', '400', '--workers', '1', '--out', out, '--json'];
  const { status, stdout } = await termes(['verify', '--adapter', `'${kernel}'`, ...flags]);
  expect(status).toBe(1);
  return { kernel, out, ...JSON.parse(stdout) };
}

describe.skipIf(spawnSync('cc', ['--version']).error)('--keep-going', { timeout: 300_000 }, () => {
  it('gives five counterexamples for five faults, in every output', async () => {
    const { out, counterexample, counterexamples } = await keepGoing(Object.values(MISTAKES));
    const rules = [...Object.keys(MISTAKES), 'semaphore.serve-after-timeout'];
    expect(counterexamples.map((each) => each.rules[0]).sort()).toEqual(rules.sort());
    expect(counterexamples[0]).toEqual(counterexample);
    expect(readdirSync(join(out, 'failures'))).toHaveLength(5);
    for (const file of ['summary.md', 'junit.xml', 'index.html']) {
      const text = readFileSync(join(out, file), 'utf8');
      for (const { explanation } of counterexamples)
        expect(text, file).toContain(explanation.rules[0].text.slice(0, 10));
    }
  });

  it('gives one for one, which an adapter can be fed as the manual says', async () => {
    const { kernel, counterexamples } = await keepGoing([]);
    expect(counterexamples).toHaveLength(1);
    const [{ file, explanation, failure }] = counterexamples;
    expect(explanation.sentence).toMatch(
      /^t\d should have been given its unit of s1 when t\d timed out, but your kernel left it waiting\.$/,
    );
    const input = readFileSync(file, 'utf8').replaceAll('\n', '');
    expect(JSON.parse(input).system).toMatchObject({
      segments: [],
      mailboxes: [],
      exchanges: [],
      table: [0],
      clock: expect.any(Number),
    });
    expect(JSON.parse(execFileSync(kernel, { input, encoding: 'utf8' })).trace.at(-1)).toEqual(failure.seen);
  });
});
