import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { suiteFolder, termes } from '../../test-support.js';

const RELAY = ['examples/relay/relay.yaml', 'examples/relay/relay.obj'];
const HELLO = ['examples/hello/system.asm', 'examples/hello/hello.asm'];
const folder = suiteFolder();
const path = (name) => join(folder, name);

async function build(name, ...args) {
  expect(await termes(['build', ...args, '-o', path(`${name}.hex`)])).toMatchObject({ status: 0, stderr: '' });
}

function monitor(name, input, ...options) {
  return termes(['monitor', path(`${name}.hex`), '--out', folder, ...options], input);
}

beforeAll(async () => {
  await build('relay', ...RELAY, '--monitor');
  await build('hello', ...HELLO, '--monitor');
  await build('plain', ...HELLO);
});

test.each([
  ['relay', '04210BCA.'],
  ['hello', 'Hello, world!\n'],
])('%s prints the same with the monitor, under run and under monitor', async (name, printed) => {
  expect(await termes(['run', path(`${name}.hex`), '--out', folder])).toMatchObject({ status: 0, stdout: printed });
  expect((await monitor(name, 'run 20')).stdout).toBe(`${printed.trim()}\nRan 20 ticks; the clock reads 20.\n`);
});

test("the manual's session is what the command prints", async () => {
  const [, session] = readFileSync('docs/reference/monitor.md', 'utf8').match(/```text\n(monitor> [^`]*)```/);
  const commands = [...session.matchAll(/^monitor> (.*\n)/gm)].map(([, command]) => command);
  const stdout = session.replace(/^monitor> .*\n/gm, '');
  expect(await monitor('relay', commands.join(''))).toEqual({ status: 0, stdout, stderr: '' });
});

test('a suspended task holds the program up until it is resumed', async () => {
  const { stdout } = await monitor(
    'relay',
    'SUSPEND Third\r\nsuspend third\nrun 0x14\nresume THIRD\nrun 2\nquit\nhelp',
  );
  expect(stdout).toMatch(/third is suspended\.\n.*third was already suspended\.\n.*Ran 20 ticks.*BAC\.\n.*\d\.\n$/s);
});

test('set writes bytes and words, by symbol or address', async () => {
  const input = 'set Seg1+4 0x41\nsetw 0E000H 0F1FFH\nset 0xE002 1FH ffh 7 ; a comment\nmem E004H-4 5\nmem clock 2';
  const { commands } = JSON.parse((await monitor('relay', input, '--json')).stdout);
  expect(commands.map(({ answer }) => answer.bytes.length)).toEqual([1, 2, 3, 5, 2]);
  expect(commands[0].answer.bytes).toEqual([0x41]);
  expect(commands[3].answer).toEqual({ kind: 'memory', address: 0xe000, bytes: [0xff, 0xf1, 0x1f, 0xff, 7] });
});

test.each([
  ['tsaks', /no command tsaks\. Did you mean tasks\?/],
  ['constructor', /no command constructor/],
  ['task CHEIF', /no task CHEIF\. Did you mean chief\?/],
  ['suspend pool', /pool is no task, but a semaphore/],
  ['suspend mon_task', /the monitor's own task/],
  ['mem pol', /no symbol pol\. Did you mean pool\?/],
  ['mem 0xFFFF 2', /from 1 to 1\b/],
  ['mem pool+0xFFFF', /out of range for this offset/],
  ['run', /too few arguments\. Write: run N/],
  ['run ten', /ten is not a number/],
  ['tasks all', /too many arguments/],
  ['set boss 0', /cannot write at 0\w{3}H/],
  ['setw 0xFFFF 0', /cannot write at FFFFH/],
  ['set pool 256', /setw writes a word/],
  ['mem \x1b[2J', /no symbol \\x1b/],
])('%j is refused, and the session goes on', async (command, complaint) => {
  const { status, stdout, stderr } = await monitor('relay', `${command}\nrun 0\n`);
  expect(stderr).toMatch(complaint);
  expect([status, stdout]).toEqual([0, expect.stringContaining('Ran 0 ticks')]);
});

test.each([
  ['an image without the monitor', 'plain', 'plain', /odd\.hex: has no resident monitor\n.*--monitor/],
  ["such an image with a monitor's symbols", 'plain', 'hello', /does not answer\n.*without --monitor/],
  ['a stale symbol file', 'hello', 'relay', /odd\.sym: is not the symbol file of/],
  ['a symbol file from before --monitor', 'hello', 'plain', /odd\.sym: is not the symbol file of/],
  ['a missing symbol file', 'hello', undefined, /odd\.sym: is missing/],
])('%s is bad input', async (_, image, symbols, complaint) => {
  rmSync(path('odd.sym'), { force: true });
  writeFileSync(path('odd.hex'), readFileSync(path(`${image}.hex`)));
  if (symbols) writeFileSync(path('odd.sym'), readFileSync(path(`${symbols}.sym`)));
  expect(await monitor('odd', 'tasks')).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(complaint) });
});

test('it needs no file but the image and its symbols, however those were saved', async () => {
  const symbols = readFileSync(path('hello.sym'), 'utf8').replaceAll('\n', '\r\n').toLowerCase();
  writeFileSync(path('bare.hex'), readFileSync(path('hello.hex')));
  writeFileSync(path('bare.sym'), `\ufeff${symbols}`, 'utf16le');
  expect((await monitor('bare', 'tasks')).stdout).toMatch(/^last +waiting +0 +said \(2 units\) +-$/m);
});

test('it shares RST 5.5 with NICE', async () => {
  for (const name of ['caller', 'directory']) {
    await build(name, `examples/nice/${name}/system.yaml`, `examples/nice/${name}/${name}.asm`, '--monitor', '--nice');
  }
  const talk = await termes(['serbus', path('caller.hex'), path('directory.hex'), '--seconds', '0.5', '--out', folder]);
  expect(talk).toMatchObject({ status: 0, stdout: expect.stringMatching(/^1\| /m) });
  expect((await monitor('directory', 'run 1\ntasks')).stdout).toMatch(/^NI_RECEIVER +waiting +0 +NI_INPUT/m);
});

test('it is absent unless asked for', () => {
  expect(readFileSync(path('plain.map'), 'utf8')).not.toMatch(/MON_|monitor/i);
});

test('it lists 254 tasks, and says why one more does not fit', async () => {
  const system = (count) => `ONE MACRO N\n TASK T&N, NAP, 0, 0, 0\n ENDM\n SYSTEM\nN SET 0\n REPT ${count}
N SET N + 1\n ONE %N\n ENDM\n ENDSYSTEM\nNAP: LXI B,1000\n CALL TS$DLAY\n JMP NAP\n END\n`;
  writeFileSync(path('many.asm'), system(254));
  await build('many', path('many.asm'), '--monitor');
  const { stdout } = await monitor('many', 'run 20\nsuspend t254\ntasks');
  expect(stdout.match(/^T\d+ +sleeping +0 +- +10\d\d$/gm)).toHaveLength(253);
  expect(stdout).toMatch(/^T254 +sleeping, suspended/m);

  writeFileSync(path('many.asm'), system(255));
  const refused = await termes(['build', path('many.asm'), '--monitor', '--out', folder]);
  expect(refused.stderr).toMatch(/many\.asm: there are more than 255 tasks, counting the monitor's/);
});
