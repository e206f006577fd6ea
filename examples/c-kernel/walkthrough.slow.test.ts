// Does what docs/guides/your-kernel.md tells the reader to do.

import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { scratchFolder, termes } from '../../cli/test-support.js';
import { replay, scenarios, verifyKernel } from '../../index.js';
import { TERMES_RULES } from '../../model/vocabulary/index.js';

function compile(folder: string): void {
  const sources = readdirSync(folder).filter((file) => file.endsWith('.c'));
  execFileSync('cc', ['-std=c99', '-Wall', '-Wextra', '-o', 'kernel', ...sources], { cwd: folder });
}

it('verify finds the bug in the C kernel, and passes it once it is patched', async ({ skip }) => {
  const missing = ['cc', 'patch'].filter((tool) => spawnSync(tool, ['--version']).error);
  skip(missing.length > 0, `needs a C compiler and patch; not found: ${missing.join(', ')}`);
  const folder = scratchFolder();
  cpSync(import.meta.dirname, folder, { recursive: true });
  const adapter = `'${join(folder, 'kernel')}'`;
  const out = join(folder, 'out');

  compile(folder);
  const found = JSON.parse((await termes(['rules', '--adapter', adapter, '--out', out, '--json'])).stdout);
  expect(found).toMatchObject({ rules: TERMES_RULES, presets: ['termes'], undecided: [], lacks: [] });
  const { status, stdout } = await termes(['verify', '--adapter', adapter, '--seed', '1', '--out', out, '--json']);
  const { counterexample } = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(counterexample.failure.blamed).toEqual(['adapter']);
  // A request with a limit, a smaller one behind it, the tick that ends the first, and the second's turn.
  const receive = { op: expect.stringMatching(/^SF\$RC/) };
  expect(counterexample.steps).toMatchObject([receive, receive, { op: 'tick' }, { op: 'tick' }]);

  const agrees = fc.asyncProperty(scenarios(), async (scenario) => (await replay(scenario, { adapter })).ok);
  for (const seed of [2, 3, 4]) expect((await fc.check(agrees, { seed })).counterexample?.[0].steps).toHaveLength(3);

  execFileSync('patch', ['-p1', '-i', 'fix.patch'], { cwd: folder });
  compile(folder);
  const fixed = await verifyKernel({ adapter }, { seed: 1, runs: 100, keepIn: join(out, 'failures') });
  expect(fixed.ok).toBe(true);
});
