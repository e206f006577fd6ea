// Does what docs/guides/your-kernel.md tells the reader to do, and compares with what it shows.

import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, termes } from '../../cli/test-support.js';

it('the walk leads to the bug in the time slicing, and to a pass', { timeout: 180_000 }, async ({ skip }) => {
  const missing = ['cc', 'patch'].filter((tool) => spawnSync(tool, ['--version']).error);
  skip(missing.length > 0, `needs a C compiler and patch; not found: ${missing.join(', ')}`);
  const manual = readFileSync('docs/guides/your-kernel.md', 'utf8');
  const folder = scratchFolder();
  const shell = (line: string) => {
    expect(manual).toContain(line);
    const { status, stderr } = spawnSync('sh', ['-c', line], { cwd: folder, encoding: 'utf8' });
    expect([status, stderr]).toEqual([0, '']);
  };
  const adapter = ['--adapter', `'${join(folder, 'adapter')}'`, '--out', join(folder, 'out')];
  const verify = (...more: string[]) => termes(['verify', ...adapter, '--rules', 'auto', '--seed', '1', ...more]);

  cpSync(import.meta.dirname, folder, { recursive: true });
  await termes(['init', 'c', folder]);
  shell('cc -Wall -Wextra -O2 -o adapter *.c');
  const { status, stdout } = await verify();
  expect(status).toBe(1);
  expect(manual).toContain(/^ {2}preemption: .*\n.*\n.*\n.*\n/m.exec(stdout)[0]);
  expect(manual).toContain(/^ +by +step.*?adapter +t\d$/ms.exec(stdout)[0]);

  shell('patch -p1 < fix.patch');
  shell('cc -Wall -Wextra -O2 -o adapter *.c');
  expect(await verify('--runs', '300')).toMatchObject({ status: 0, stdout: expect.stringContaining('PASS') });
});
