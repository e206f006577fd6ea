// A kernel under other rules that lacks most calls: the Python skeleton of `termes init`, as it is or with a mistake.

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { shrink } from '../../index.js';
import { scratchFolder, termes } from '../test-support.js';

const WRONG_TOKEN = ['self.give("ok", self.running)', 'self.give("range")'];

async function skeleton([old, replacement] = ['', ''], after = '') {
  const folder = scratchFolder();
  await termes(['init', 'python', folder]);
  const file = join(folder, 'adapter.py');
  writeFileSync(file, readFileSync(file, 'utf8').replace(old, replacement));
  const [adapter, out] = [`python3 '${file}'${after}`, join(folder, 'out')];
  const run = (...args) => termes([...args, '--adapter', adapter, '--out', out]);
  const verify = (...args) => run('verify', '--rules', 'auto', '--seed', '1', '--runs', '5', '--workers', '1', ...args);
  const report = () => termes(['report', '--runs', '1', '--out', out]);
  return { adapter, run, verify, report };
}

describe.skipIf(spawnSync('python3', ['--version']).error)('a partial kernel', { timeout: 120_000 }, () => {
  it('has its saved fault shrunk, without being told what it lacks', async () => {
    const { adapter, run, verify } = await skeleton(WRONG_TOKEN);
    const { file } = JSON.parse((await verify('--json')).stdout).counterexample;
    expect(await run('shrink', file)).toMatchObject({ status: 1, stdout: expect.stringContaining('TS$TOKEN') });
    expect((await shrink(file, { adapter }))?.steps).toEqual([{ op: 'TS$TOKEN' }]);
  });

  it('does not pass on calls that its rules do not have', async () => {
    const { verify, report } = await skeleton();
    expect((await verify()).status).toBe(0);
    expect((await report()).stdout).toContain('only TS$TOKEN)');
    for (const only of ['interrupt', 'mailbox,interrupt'])
      expect(await verify('--only', only)).toMatchObject({ status: 2, stderr: expect.stringContaining('Interrupt') });
  });

  it('has not finished while it is probed, nor after an error in the probes', async () => {
    const [switchedOff, listing] = ['off', 'listing'].map((name) => join(scratchFolder(), name));
    const broken = `import os\nos.system("ls $(dirname '" + __file__ + "')/out/results > ${listing}")
if os.path.exists(${JSON.stringify(switchedOff)}): Kernel.__init__ = lambda *_: Kernel.send_from_interrupt(0, 0)
if __name__`;
    const { verify, report } = await skeleton(['if __name__', broken]);
    expect((await verify()).status).toBe(0);
    writeFileSync(switchedOff, '');
    expect((await verify()).status).toBe(2);
    expect(readFileSync(listing, 'utf8')).toContain('-begun');
    expect((await report()).stdout).toMatch(/^Not fully checked.*ended with an error/s);
  });

  it.for([
    ['a probe that no rules explain', WRONG_TOKEN, '', 'TS$TOKEN'],
    ['a bad exit', undefined, '; echo leaked >&2; exit 23', 'leaked'],
  ])('fails rules and the report after %s', async ([, mistake, after, shown]) => {
    const { run, report } = await skeleton(mistake, after);
    expect(await run('rules')).toMatchObject({ status: 1, stdout: expect.stringContaining(shown) });
    expect(await report()).toMatchObject({ status: 1, stdout: expect.stringMatching(/^A fault was found.*rules/s) });
  });
});
