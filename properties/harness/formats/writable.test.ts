import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, scratchFolder, termes } from '../../../cli/test-support.js';
import { writeFile } from './write.js';

test.each(['verify', 'races', 'explore', 'mutate'])(
  '%s refuses an unwritable --out before it searches',
  async (name) => {
    const { status, stdout, stderr } = await termes([name, '--out', join(scratchFile('plain', ''), 'out')]);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^termes: .*plain is not a folder\)\nGive --out another folder/);
  },
);

test('an empty --out does not stand for the current folder', async () => {
  expect(await termes(['timing', '--out', ''])).toMatchObject({ status: 2, stdout: '' });
  expect(existsSync('timing.json')).toBe(false);
});

test.each([['explore'], ['verify', '--system']])('the result of %s never replaces its input', async (...args) => {
  const system = '{ "tasks": [{ "name": "a" }] }';
  const file = scratchFile(`${args[0]}.json`, system);
  const { status, stderr } = await termes([...args, file, '--out', dirname(file), '--time', '0.01']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('is an input')]);
  expect(readFileSync(file, 'utf8')).toBe(system);
});

test('the check of --out leaves nothing behind', async () => {
  const folder = scratchFolder();
  await termes(['explore', 'nowhere.yaml', '--out', join(folder, 'new', 'out')]);
  expect(readdirSync(folder)).toEqual([]);
});

test('no file takes the place of a named pipe', () => {
  const pipe = join(scratchFolder(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  expect(() => writeFile(pipe, 'text')).toThrow('is not a regular file');
  expect(statSync(pipe).isFIFO()).toBe(true);
});
