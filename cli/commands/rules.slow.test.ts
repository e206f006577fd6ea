// The skeletons of `termes init` are the adapters here, as they are or with a fault planted.

import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, termes } from '../test-support.js';

const LONG = { timeout: 120_000 };
const TSX = `node '${join(process.cwd(), 'node_modules/tsx/dist/cli.mjs')}'`;

async function skeleton(language: string, start: string) {
  const folder = scratchFolder();
  await termes(['init', language, folder]);
  const run = (...args: string[]) =>
    termes([...args, '--adapter', `cd '${folder}' && ${start}`, '--out', join(folder, 'out')]);
  return { folder, run };
}

it.for([
  ['c', 'cc', './adapter'],
  ['python', 'python3', 'python3 adapter.py'],
  ['typescript', 'node', `${TSX} adapter.ts`],
])('the %s skeleton runs at once, and lacks what is not filled in', LONG, async ([language, tool, start], { skip }) => {
  skip(spawnSync(tool, ['--version']).error !== undefined, `needs ${tool}`);
  const { folder, run } = await skeleton(language, start);
  if (language === 'c')
    execFileSync('sh', ['-c', 'cc -std=c99 -Wall -Wextra -Werror -O2 -o adapter *.c'], { cwd: folder });

  const found = JSON.parse((await run('rules', '--json')).stdout);
  expect(found).toMatchObject({ ok: true, rules: { timeSlicing: false }, lacks: expect.arrayContaining(['SF$SEND']) });
  const saved = await run('verify', '--rules', found.file, '--runs', '30', '--workers', '1');
  expect(saved).toMatchObject({ status: 0, stdout: expect.stringMatching(/the kernel lacks them: TS\$GPRI.*PASS/s) });
  const unasked = await run('verify', '--only', 'sfsend', '--seed', '1', '--workers', '1');
  expect(unasked).toMatchObject({ status: 2, stderr: expect.stringContaining('--rules auto') });
});

it.for([
  ['hangs', 'for (;;);', 'hang'],
  ['crashes', 'process.exit(3);', 'crash'],
  ['fits no rules', "this.returns.push({ task, status: 'reset' }); break;", 'observation'],
])('a kernel that %s on a probe gets a counterexample', LONG, async ([, misdeed, kind]) => {
  const { folder, run } = await skeleton('typescript', `${TSX} adapter.ts`);
  const file = join(folder, 'adapter.ts');
  writeFileSync(
    file,
    readFileSync(file, 'utf8').replace('default:', () => `case 'TS$RESM': ${misdeed}\ndefault:`),
  );
  expect(await run('rules')).toMatchObject({ status: 1, stdout: expect.stringContaining('TS$RESM(t') });
  const { counterexample } = JSON.parse((await run('verify', '--rules', 'auto', '--json')).stdout);
  expect(counterexample).toMatchObject({ steps: [{ op: 'TS$RESM' }], failure: { kind } });
  const again = await run('shrink', counterexample.file, '--rules', 'auto');
  expect(again).toMatchObject({ status: 1, stdout: expect.stringContaining('as inferred from') });
});

it("a fault under TERMES's rules names the choice that would explain it", LONG, async () => {
  const { folder, run } = await skeleton('typescript', `${TSX} adapter.ts`);
  const system = join(folder, 'system.yaml');
  writeFileSync(system, 'tasks: [{ name: a }, { name: b }]');
  const { status, stdout } = await run('verify', '--only', 'tick', '--system', system);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/may be a choice.*timeSlicing: false/s)]);
});

it('--rules auto needs an adapter', async () => {
  const outcome = await termes(['verify', '--rules', 'auto', '--out', scratchFolder()]);
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining('--adapter') });
});
