// What users stored with a release still opens, and what they called in it is still there. Each folder beside this file
// holds files that one release wrote, and its surface.json lists that release's exports, flags and --json keys.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { suiteFolder, termes } from '../cli/test-support.js';
import * as library from '../index.js';
import { keysOf, unpackRelease } from './test-support.js';

const RELEASE = '368d0ae';
const surface = JSON.parse(readFileSync(join(import.meta.dirname, RELEASE, 'surface.json'), 'utf8'));
const folder = suiteFolder();
beforeAll(() => unpackRelease(RELEASE, folder));

const read = (...path) => JSON.parse(readFileSync(join(folder, ...path), 'utf8'));
const missing = (words, present) => words.split(' ').filter((word) => !present.includes(word));
let commands = 0;

/** Runs a command whose `./` paths are in the release's folder. */
async function run(...args) {
  const out = args.includes('--out') ? [] : ['--out', `./out-${commands++}`];
  const placed = [...args, ...out].map((arg) =>
    arg.replace(/^\.\/.*/, (path) => join(folder, path)).replace(/ (\.\/.*)/, (_, path) => ` "${join(folder, path)}"`),
  );
  const { status, stdout, stderr } = await termes([...placed, '--json']);
  expect(status, stderr).not.toBe(2);
  return { status, result: JSON.parse(stdout) };
}

describe(`the surface of ${RELEASE} remains`, () => {
  test('exports', () => {
    expect(missing(surface.exports, Object.keys(library))).toEqual([]);
    const source = readFileSync(join(import.meta.dirname, '../index.ts'), 'utf8');
    const exported = source.match(/^export (type )?\{[^}]*\}|^export (type|interface) \w+/gm).join(' ');
    expect(missing(surface.types, exported.split(/\W+/))).toEqual([]);
  });

  test.each(Object.entries(surface.flags))('flags of %s', async (command, flags) => {
    const { stdout } = await termes([command, '--help']);
    expect(missing(flags, stdout.match(/(?<=^ {2}|^ {2}-\w, )--?[\w-]+/gm))).toEqual([]);
  });

  test.each(surface.json.map((use) => [use.args.join(' '), use]))('status and keys of %s', async (_, use) => {
    const { status, result } = await run(...use.args);
    expect({ status, missing: missing(use.keys, keysOf(result)) }).toEqual({ status: use.status, missing: [] });
  });
});

describe(`the files of ${RELEASE} open whole`, () => {
  test.each(['failures', 'races', 'explore'])('a scenario in %s/ replays all its steps', async (kind) => {
    const [name] = readdirSync(join(folder, 'failed', kind));
    const { steps, trace, race } = read('failed', kind, name);
    const { result } = await run('replay', `./failed/${kind}/${name}`);
    if (race === undefined) expect(result.trace).toEqual(trace);
    else expect(result.ok).toBe(true);
    expect(steps.length).toBeGreaterThan(0);
  });

  test('each result is shown by the report, with its figures', async () => {
    await run('report', '--out', './short-runs');
    const page = readFileSync(join(folder, 'short-runs/index.html'), 'utf8');
    const figures = { verify: 'steps', races: 'injections', timing: 'codeBytes', explore: 'states', nice: 'sends' };
    for (const [check, key] of Object.entries(figures)) {
      expect(page, check).toContain(read('short-runs', `${check}.json`)[key].toLocaleString('en-US'));
    }
    expect(page).toContain(read('short-runs/mutate.json').named[0].description);
  });

  test('failed results are still failures', async () => {
    await run('report', '--out', './failed');
    const cases = readFileSync(join(folder, 'failed/junit.xml'), 'utf8').split('<testcase ').slice(1);
    const failed = cases.filter((text) => text.includes('<failure')).map((text) => text.split('>')[0]);
    for (const check of ['verify', 'races', 'explore']) expect(failed.join()).toContain(check);
  });

  test('shards add up', async () => {
    expect((await run('merge', './shards')).result).toMatchObject({ ok: true, runs: 20, steps: 1752 });
  });

  test('an image runs as it did, checked by its debug file', async () => {
    const { ticks, cycles, usage, output } = read('short-runs/run.json');
    expect((await run('run', './image/hello.hex', '--ticks', '10')).result).toMatchObject({
      ticks,
      cycles,
      usage,
      output,
    });
  });
});
