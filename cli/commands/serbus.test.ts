import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, termes } from '../test-support.js';

const [CALLER, DIRECTORY] = ['examples/nice/caller', 'examples/nice/directory'];
const REPLIES = `04 is the ambulance
05 is the fire brigade
07 is the police
08 is the speaking clock
99 is not in use
station 15 is unreachable
`;

test('the example prints what the manual shows', async () => {
  const { status, stdout, stderr } = await termes([
    'serbus',
    CALLER,
    DIRECTORY,
    '--noise',
    '30',
    '--out',
    scratchFolder(),
  ]);
  expect(status).toBe(0);
  expect(readFileSync('docs/reference/nice.md', 'utf8')).toContain(stdout + stderr);
});

test('one directory serves two callers that are images from build --nice', async () => {
  const out = scratchFolder();
  const image = join(out, 'caller.hex');
  await termes(['build', `${CALLER}/system.yaml`, `${CALLER}/caller.asm`, '--nice', '-o', image]);
  const { stdout } = await termes(['serbus', image, DIRECTORY, image, '--seconds', '0.6', '--json', '--out', out]);
  const { ok, lost, stations } = JSON.parse(stdout);
  // They run the directory's pool dry.
  const heard = (station: number) => stations[station].output.replaceAll('no reply, asking again\n', '');
  expect([ok, lost, heard(0), heard(2)]).toEqual([true, 0, REPLIES, REPLIES]);
});

test("a board's misuse of the nucleus is named", async () => {
  const folder = scratchFolder();
  cpSync('examples/nice', folder, { recursive: true });
  const source = join(folder, 'caller/caller.asm');
  writeFileSync(source, readFileSync(source, 'utf8').replace('B,REPLIES', 'B,QUESTION'));
  const { status, stderr } = await termes(['serbus', join(folder, 'caller'), DIRECTORY, '--out', folder]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Station 0: .*MISUSE \(wrong-token\)/s)]);
});

test.each([
  [['examples/nice'], 'system.yaml'],
  [['missing.hex'], 'no such file'],
  [new Array(17).fill(CALLER), 'too many for one bus'],
  [[CALLER, '--noise', '101'], 'from 0 to 100'],
])('refuses %j', async (args, message) => {
  const { status, stderr } = await termes(['serbus', ...args]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
