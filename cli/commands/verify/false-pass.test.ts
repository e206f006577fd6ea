import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadNucleusSources } from '../../../impl/nucleus/sources.js';
import { createReferenceKernel, verifyKernel } from '../../../index.js';
import { verdictIn } from '../../results/test-support.js';
import { scratchFolder, termes, withCtrlC } from '../../test-support.js';
import { sleepersAdapter } from './test-support.js';

const verify = (out, ...args) => termes(['verify', '--workers', '1', '--out', out, ...args]);

it.each([
  [{ 'semaphor.asm': '' }, 'Did you mean semaphore.asm?'],
  [{ 'semaphore.s': '' }, 'Did you mean semaphore.asm?'],
  [{ 'mine.inc': '' }, 'would not be used'],
])('a nucleus with %j is refused', (files, message) => {
  expect(() => loadNucleusSources(scratchFolder({ 'task.asm': '', ...files }))).toThrow(message);
});

it('a nucleus may have notes, backups and includes of its own', () => {
  const files = { 'task.asm': '$INCLUDE (Mine.inc)', 'mine.inc': '', 'time.asm.bak': '', 'notes.txt': '' };
  expect(Object.keys(loadNucleusSources(scratchFolder(files)))).toEqual(['mine.inc', 'task.asm']);
});

it("a nucleus may share its folder with the build's own programs", () => {
  const folder = scratchFolder({ 'time.asm': '', 'tasks.asm': '' });
  expect(loadNucleusSources(folder, [join(folder, 'tasks.asm')])).toHaveProperty(['time.asm']);
});

it('a report that is there is corrected by a later fault, and Ctrl-C in run is no pass', async () => {
  const out = scratchFolder();
  await verify(out, '--runs', '1');
  await termes(['explore', 'examples/designs/lock-order.yaml', '--model-only', '--out', out]);
  expect(readFileSync(join(out, 'summary.md'), 'utf8')).toContain('A fault was found');
  writeFileSync(join(out, 'loop.hex'), ':03000000C300003A\n:00000001FF\n');
  expect((await withCtrlC(() => termes(['run', join(out, 'loop.hex'), '--out', out]))).status).toBe(130);
});

it('a kept file whose trace is wrong fails, until it is corrected', async () => {
  const out = scratchFolder();
  const file = join(out, 'failures', 'mine.json');
  const write = (running) => {
    const scenario = { system: { tasks: [{ name: 'a' }] }, steps: [{ op: 'tick' }], trace: [{ running, returns: [] }] };
    writeFileSync(file, JSON.stringify(scenario));
  };
  mkdirSync(join(out, 'failures'));
  write(null);
  expect(await verify(out, '--runs', '1')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(`the trace in ${file}`),
  });
  write('a');
  expect([(await verify(out, '--runs', '1')).status, verdictIn(out)]).toEqual([0, 'held']);
});

it('an adapter that ends badly fails with its last words, in a scenario that replays', async () => {
  const out = scratchFolder({ 'system.yaml': 'tasks: [{ name: a }]' });
  const adapter = `${sleepersAdapter(out)}; printf '\\033[31mleaked' >&2; exit 23`;
  const args = [
    '--adapter',
    adapter,
    '--only',
    'TS$DLAY',
    '--system',
    join(out, 'system.yaml'),
    '--seed',
    '1',
    '--runs',
    '1',
  ];
  const { status, stdout } = await verify(out, ...args, '--json');
  const { failure, file } = JSON.parse(stdout).counterexample;
  expect([status, failure.message, failure.stderr]).toEqual([
    1,
    'the adapter exited with status 23 at the end of its input',
    'leaked',
  ]);
  expect((await termes(['replay', file, '--adapter', adapter, '--out', out])).status).toBe(1);
});

it('a second campaign leaves the first resumable by its seed', async () => {
  const out = scratchFolder();
  for (const seed of ['1', '2']) await withCtrlC(() => verify(out, '--seed', seed, '--runs', '5000'));
  expect(verdictIn(out)).toBe('incomplete');
  const { status, stdout } = await withCtrlC(() => verify(out, '--resume', '--seed', '1', '--json'));
  expect([status, JSON.parse(stdout)]).toMatchObject([130, { seed: 1, bounds: { runs: 5000 } }]);
});

it.each([
  ['verify', '--qeue=redis://:se/c@ret@127.0.0.1:1'],
  ['verify', '--runs', 'redis:/me:se cret@127.0.0.1:1'],
  ['replay', 'redis://:secret@127.0.0.1:1'],
  ['worker', '--queue', 'x', '-redis://127.0.0.1:1?password=secret'],
])('no error echoes the password in %s %s', async (...args) => {
  const { status, stderr } = await termes(args);
  expect([status, stderr.includes('***'), /ret\b/.test(stderr)]).toEqual([2, true, false]);
});

it('the library refuses an option that it does not know', async () => {
  await expect(verifyKernel(createReferenceKernel(), { run: 5 })).rejects.toThrow("Did you mean 'runs'?");
  await expect(verifyKernel({ adapter: 'cat', timeout: 5 })).rejects.toThrow("no option 'timeout'");
});
