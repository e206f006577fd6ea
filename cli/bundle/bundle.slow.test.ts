// The built command line must do what the sources do, and nothing that the build or a run keeps may outlive its source.

import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { termes } from '../test-support.js';

const copy = mkdtempSync(join(tmpdir(), 'termes-'));
const caches = join(copy, 'dist/cli/bundle/cache');

const node = (...args) => spawnSync(process.execPath, args, { cwd: copy, encoding: 'utf8' });
const built = (...args) => node('dist/cli/main.js', ...args);
const refresh = () => node('cli/bundle/refresh.mjs');

beforeAll(() => {
  const ours = readdirSync('.').filter((name) => !/^(\.|node_modules$|dist$|termes-out$)/.test(name));
  for (const name of ours) cpSync(name, join(copy, name), { recursive: true });
  symlinkSync(realpathSync('node_modules'), join(copy, 'node_modules'), 'junction');
  expect(refresh()).toMatchObject({ status: 0, stdout: '', stderr: expect.stringContaining('built first') });
});
afterAll(() => rmSync(copy, { recursive: true, force: true }));

test('nothing is built twice', () => {
  expect(refresh()).toMatchObject({ status: 0, stderr: '' });
});

test.each([['--help'], ['--version'], ['help asm'], ['verfy']])('termes %s is as from the sources', async (words) => {
  const { status, stdout, stderr } = await termes(words.split(' '));
  expect(built(...words.split(' '))).toMatchObject({ status, stdout, stderr });
});

test('a seed gives on two threads of the bundle what it gives on one from the sources', async () => {
  const args = ['verify', '--seed', '1', '--runs', '2000', '--json', '--out', join(copy, 'out')];
  const { steps, coverage } = JSON.parse((await termes([...args, '--workers', '1'])).stdout);
  expect(JSON.parse(built(...args, '--workers', '2').stdout)).toMatchObject({ ok: true, steps, coverage });
});

test('a code cache is used if V8 takes it, and replaced if not', () => {
  built('--version');
  const file = join(
    caches,
    readdirSync(caches).find((name) => name.startsWith('termes-')),
  );
  const { mtimeMs, size } = statSync(file);
  built('--version');
  expect(statSync(file).mtimeMs).toBe(mtimeMs);
  writeFileSync(file, readFileSync(file).subarray(0, size >> 1));
  expect(built('--version').status).toBe(0);
  expect(statSync(file).size).toBeGreaterThan(size >> 1);
});

test('it works where no cache can be written', () => {
  rmSync(caches, { recursive: true, force: true });
  writeFileSync(caches, '');
  expect(built('--version')).toMatchObject({ status: 0, stderr: '' });
});

test('an edit to the nucleus reaches the next run, and its fingerprint', () => {
  const verify = () => JSON.parse(built('verify', '--seed', '1', '--runs', '5', '--json').stdout);
  const before = verify();
  const file = join(copy, 'impl/nucleus/asm/wboot.asm');
  writeFileSync(file, readFileSync(file, 'utf8').replace('WB_BOOT:', 'WB_BOOT: HLT\n'));
  expect(refresh().status).toBe(0);
  const after = verify();
  expect([before.ok, after.ok]).toEqual([true, false]);
  expect(after.subject.termes.fingerprint).not.toBe(before.subject.termes.fingerprint);
});
