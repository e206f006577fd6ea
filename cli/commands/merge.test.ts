// Campaigns from the command line: shards and their merging, Ctrl-C and resuming.

import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readShards, saveShard } from '../../properties/checks/verify/campaign/files.js';
import type { ShardResult } from '../../properties/checks/verify/campaign/shards.js';
import { readScenario } from '../../properties/harness/formats/index.js';
import { savedResult, scratchFolder, suiteFolder, termes, withCtrlC } from '../test-support.js';

const CAMPAIGN = ['verify', '--seed', '3', '--runs', '12', '--only', 'TS$DLAY', '--workers', '1'];
const root = suiteFolder();
const [whole, one, two] = ['whole', 'one', 'two'].map((name) => join(root, name));

function verdictIn(out: string) {
  const { seconds: _, growth: __, ...verdict } = savedResult(out, 'verify');
  return verdict;
}

/** A folder with a copy of a shard, as another run would have written it. */
function altered(folder: string, charter: object, result: object = {}): string {
  const [shard] = readShards(folder);
  const out = scratchFolder();
  saveShard(out, { charter: { ...shard.charter, ...charter }, result: { ...shard.result, ...result } } as ShardResult);
  return out;
}

async function refusal(...args: string[]): Promise<string> {
  const { status, stderr } = await termes(args);
  expect(status).toBe(2);
  return stderr;
}

beforeAll(async () => {
  await termes([...CAMPAIGN, '--out', whole]);
  await termes([...CAMPAIGN, '--shard', '1/2', '--out', one]);
  await termes([...CAMPAIGN, '--shard', '2/2', '--out', two]);
});

describe('merge', () => {
  it('gives what one machine gives', async () => {
    const out = scratchFolder();
    expect((await termes(['merge', join(two, 'shard-2-of-2.json'), one, '--out', out])).status).toBe(0);
    expect(verdictIn(out)).toEqual(verdictIn(whole));
    expect([one, two, out].map((folder) => verdictIn(folder).runs)).toEqual([6, 6, 12]);
  });

  it("stops at a shard's fault, and keeps the failure here", async () => {
    const { system, steps, trace } = readScenario('examples/conformance/round-robin.json');
    const failure = { kind: 'fault', step: 1, blamed: ['nucleus'], message: 'it halted' };
    const counterexample = {
      system,
      steps,
      trace,
      booted: 'a',
      failure,
      shrunkFrom: 9,
      file: 'far away.json',
      replay: "termes replay 'far away.json' --nucleus mine",
    };
    const out = scratchFolder();
    const faulty = altered(one, {}, { ok: false, stoppedBy: 'fault', counterexample });
    const { status, stdout } = await termes(['merge', faulty, two, '--out', out, '--json']);
    const { runs, counterexample: kept } = JSON.parse(stdout);
    expect([status, runs, kept.replay]).toEqual([1, 6, `termes replay ${kept.file} --nucleus mine`]);
    expect(readScenario(kept.file).steps).toEqual(steps);
  });

  it('refuses shards that are missing, doubled, unfinished or of another campaign', async () => {
    expect(await refusal('merge', two)).toContain('of 2 shards, shard 1 is missing');
    expect(await refusal('merge', one, two, one)).toContain('is shard 1, and so is');
    expect(await refusal('merge', one, altered(two, {}, { stoppedBy: 'interrupt' }))).toContain('--resume');
    expect(await refusal('merge', one, altered(two, { seed: 4 }))).toContain('seed (4, not 3)');
    expect(await refusal('merge', one, altered(two, { runs: 13 }))).toContain('number of runs');
    expect(await refusal('merge', one, altered(two, { build: 'other' }))).toContain('kernel build');
    expect(await refusal('merge', one, altered(two, { calls: [] }))).toContain('choice of calls');
    expect(await refusal('merge', one, altered(two, { shard: { index: 2, count: 3 } }))).toContain('number of shards');
  });

  it('refuses what is no sound shard result', async () => {
    const file = join(scratchFolder(), 'shard.json');
    expect(await refusal('merge', file)).toContain('no such file');
    expect(await refusal('merge', whole)).toContain('holds no shard result');
    copyFileSync(join(one, 'verify.json'), file);
    expect(await refusal('merge', file)).toContain('is not a shard result');
    writeFileSync(file, readFileSync(join(one, 'shard-1-of-2.json'), 'utf8').replace('"runs":6', '"runs":7'));
    expect(await refusal('merge', file)).toContain('changed or damaged');
  });
});

describe('verify', () => {
  it('keeps the results so far on Ctrl-C, and resumes to the verdict of an unbroken run', async () => {
    const out = scratchFolder();
    const { status, stdout } = await withCtrlC(() => termes([...CAMPAIGN, '--out', out]));
    expect([status, verdictIn(out).stoppedBy]).toEqual([130, 'interrupt']);
    expect(stdout).toContain('INTERRUPTED');
    expect(verdictIn(out).runs).toBeLessThan(12);

    expect(await refusal('verify', '--resume', '--seed', '4', '--out', out)).toContain('seed (4, not 3)');
    expect(await refusal('verify', '--resume', '--adapter', 'cat', '--out', out)).toContain('kernel build');
    expect((await termes(['verify', '--resume', '--workers', '1', '--out', out])).status).toBe(0);
    expect(verdictIn(out)).toEqual(verdictIn(whole));
  });

  it.each([
    [['--resume'], 'holds no campaign to resume'],
    [['--shard', '1/2'], '--shard needs --seed'],
    [['--shard', '0/2'], 'shards count from 1'],
    [['--shard', '3/2'], 'shards count from 1'],
    [['--shard', '1/3', '--seed', '1', '--runs', '2'], 'too few for 3 shards'],
  ])('refuses %j', async (args, message) => {
    expect(await refusal('verify', ...args, '--out', scratchFolder())).toContain(message);
  });
});
