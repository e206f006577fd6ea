import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFile, scratchFolder, termes } from '../test-support.js';

it('writes the files that are missing, and overwrites none', async () => {
  const folder = scratchFolder({ 'bindings.c': 'mine' });
  const first = await termes(['init', 'c', folder, '--json']);
  expect([first.status, JSON.parse(first.stdout).kept]).toEqual([0, [join(folder, 'bindings.c')]]);
  expect(readdirSync(folder).sort()).toEqual(['bindings.c', 'driver.c', 'driver.h', 'json.c', 'json.h']);
  expect(await termes(['init', 'c', folder])).toMatchObject({ status: 2, stderr: expect.stringContaining('already') });
  expect(readFileSync(join(folder, 'bindings.c'), 'utf8')).toBe('mine');
});

it('refuses an unknown language, and a folder that is a file', async () => {
  expect(await termes(['init', 'rust'])).toMatchObject({ status: 2, stderr: expect.stringContaining('typescript') });
  const outcome = await termes(['init', 'python', scratchFile('file', '')]);
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot be written') });
});
