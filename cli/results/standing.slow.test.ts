import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { sleepersAdapter } from '../commands/verify/test-support.js';
import { scratchFolder, termes } from '../test-support.js';
import { recordIds } from './record.js';
import { design, reportFollowsModel, verdictIn } from './test-support.js';

const start = (args) => spawn(process.execPath, ['--import', 'tsx', 'cli/main.ts', ...args], { stdio: 'ignore' });
const verify = (file, runs) => [
  'verify',
  '--adapter',
  `node ${file}`,
  '--only',
  'TS$DLAY',
  '--seed',
  '1',
  '--workers',
  '1',
  '--runs',
  runs,
];

async function kill(args, out) {
  const before = recordIds(out);
  const child = start([...args, '--out', out]);
  await vi.waitUntil(() => recordIds(out).some((id) => !before.includes(id)), { timeout: 60_000, interval: 2 });
  child.kill('SIGKILL');
  await once(child, 'exit');
}

function adapter() {
  const folder = scratchFolder();
  sleepersAdapter(folder);
  const sound = readFileSync(join(folder, "the user's kernel.cjs"), 'utf8');
  const broken = sound.replace('if (ticks === 0)', 'if (ticks === 0 || ticks === 300 || ticks > 30000)');
  return {
    file: 'kernel.cjs',
    text: (isSound, version) => `${isSound ? sound : broken}// ${version}`,
    whole: (file) => verify(file, '100'),
    short: (file) => verify(file, '1'),
    shortOutcome: 'held',
    kill: (file, out) => kill(verify(file, '100000000'), out),
  };
}

it("the report's verdict is the model's, with an adapter and with real kills", async () => {
  const kinds = [adapter(), design('design.yaml', (file, out) => kill(['explore', file], out))];
  await fc.assert(reportFollowsModel(scratchFolder(), kinds), { seed: 13, numRuns: 15 });
});

it('runs that share a folder at once all have their say', async () => {
  const { text } = design('');
  const names = ['a', 'b', 'c', 'd'].map((name) => `${name}.yaml`);
  const out = scratchFolder(Object.fromEntries(names.map((name, at) => [name, text(at > 0, 0)])));
  await Promise.all(
    names.map((name) => once(start(['explore', join(out, name), '--model-only', '--out', out]), 'exit')),
  );
  const { stdout } = await termes(['report', '--runs', '1', '--out', out]);
  expect([verdictIn(out), names.filter((name) => stdout.includes(name))]).toEqual(['fault', names]);
});
