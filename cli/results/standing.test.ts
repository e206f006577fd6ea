import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { runCheck } from '../check.js';
import { readResults } from '../commands/report/read-results.js';
import { scratchFolder, termes } from '../test-support.js';
import { filePart, kernelPart } from './subject.js';
import { design, record, reportFollowsModel, silentTerminal, verdictIn } from './test-support.js';

/** A run that never comes back leaves what a killed one does. The slow test kills real processes. */
async function abandon(file, out) {
  void runCheck(
    silentTerminal(),
    { out },
    { check: 'explore', subject: [filePart('design', file)] },
    () => new Promise(() => {}),
  );
}

const run = (out, subject, ok, bounds = {}, more = {}) => record(out, { check: 'run', subject, bounds }, ok, more);

it("the report's verdict is the model's, after any checks, edits and kills", async () => {
  const kinds = [design('one.yaml', abandon), design('two.yaml', abandon)];
  await fc.assert(reportFollowsModel(scratchFolder(), kinds), { seed: 13, numRuns: 10 });
});

it('a fault outlasts a pass that did not try it, and comes back if the edit is undone', async () => {
  const out = scratchFolder({ 'a.hex': 'bad' });
  const image = (text) => {
    writeFileSync(join(out, 'a.hex'), text);
    return [filePart('image', join(out, 'a.hex'))];
  };
  await run(out, image('bad'), false, { ticks: 100 }, { cases: ['case.json'] });
  await run(out, image('bad'), true, { ticks: 1 });
  expect(verdictIn(out)).toBe('fault');
  await run(out, image('good'), true, { ticks: 1 });
  expect(verdictIn(out)).toBe('held');
  await run(out, image('bad'), true, { ticks: 1 });
  expect(verdictIn(out)).toBe('fault');
  await run(out, image('bad'), true, { ticks: 1 }, { retried: ['case.json'] });
  expect([verdictIn(out), readdirSync(join(out, 'results')).length]).toEqual(['held', 1]);
});

it.each([
  ['a file that its command names', (at) => `node '${at}/my kernel.js' 2>${at}/log`, 'my kernel.js', false],
  ['a file after --flag=', (at) => `run --table=${at}/table.txt`, 'table.txt', false],
  ['a file after cd', (at) => `cd ${at} && cat table.txt`, 'table.txt', false],
  ['what its script loads', (at) => `sh -c "sh ${at}/run.sh"`, 'part.js', false],
  ['its log', (at) => `sh ${at}/run.sh 2>${at}/log`, 'log', true],
])("an adapter's result after a change to %s", async (_, command, changed, current) => {
  const files = { 'my kernel.js': '', 'main.js': "require('./part')", 'part.js': '', 'table.txt': '', log: '' };
  const out = scratchFolder({ ...files, 'run.sh': 'exec node "$HERE/main.js"' });
  await run(out, [kernelPart({ adapter: command(out) }, '')], true);
  expect(verdictIn(out)).toBe('held');
  writeFileSync(join(out, changed), 'changed');
  expect(readResults(out)[0].current).toBe(current);
});

it('an error half way replaces a pass, and a mistyped path leaves nothing', async () => {
  const out = scratchFolder();
  await termes(['explore', join(out, 'absent.yaml'), '--out', out]);
  await run(out, [], true);
  expect(verdictIn(out)).toBe('held');
  const failing = runCheck(silentTerminal(), { out }, { check: 'run', subject: [] }, () =>
    Promise.reject(new Error('boom')),
  );
  await expect(failing).rejects.toThrow('boom');
  expect(readResults(out)).toMatchObject([{ outcome: 'incomplete', summary: expect.stringContaining('boom') }]);
});

it('the fault is printed when nothing can be saved', async () => {
  const out = scratchFolder({ results: '', explore: '' });
  const { status, stdout, stderr } = await termes([
    'explore',
    'examples/designs/lock-order.yaml',
    '--model-only',
    '--out',
    out,
  ]);
  expect([status, stdout, stderr]).toEqual([
    1,
    expect.stringContaining('for ever'),
    expect.stringContaining('cannot be written'),
  ]);
});

it("the first release's fault outlasts a pass of another design, and --prune drops it", async () => {
  const out = scratchFolder({ 'sound.yaml': design('', abandon).text(true, 0) });
  cpSync('compatibility/368d0ae/failed/explore.json', join(out, 'explore.json'));
  await termes(['explore', join(out, 'sound.yaml'), '--model-only', '--out', out]);
  expect(readResults(out)).toMatchObject([
    { outcome: 'held' },
    { outcome: 'fault', subject: 'a subject that was not recorded' },
  ]);
  for (const check of ['verify', 'nice']) await record(out, { check, subject: [] }, true);
  expect((await termes(['report', '--prune', '--runs', '1', '--require-complete', '--out', out])).status).toBe(0);
});

it("the first release's deadlock replays as a fault", async () => {
  const file = 'compatibility/368d0ae/failed/explore/deadlock-82434f09.json';
  const out = scratchFolder();
  const { status, stdout } = await termes(['replay', file, '--target', 'model', '--out', out]);
  expect([status, stdout.includes('PASS'), stdout.includes('FAULT (deadlock)'), verdictIn(out)]).toEqual([
    1,
    false,
    true,
    'fault',
  ]);
});
