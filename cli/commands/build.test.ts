import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadImage } from '../../impl/nucleus/build/load.js';
import { boardWith, serialOutput } from '../../impl/nucleus/build/test-support.js';
import { edited } from '../../impl/nucleus/test-support.js';
import { scratchFolder, termes } from '../test-support.js';

const HELLO = ['examples/hello/system.yaml', 'examples/hello/hello.asm'];

test('builds the example from either form of its system, and writes what run needs', async () => {
  const out = scratchFolder();
  const { status, stdout } = await termes(['build', ...HELLO, '--out', out]);
  const other = await termes(['build', 'examples/hello/system.asm', HELLO[1], '-o', join(out, 'b/b.hex'), '--json']);
  expect([status, other.status]).toEqual([0, 0]);
  expect(readdirSync(out)).toEqual(['b', 'system.debug.json', 'system.hex', 'system.map', 'system.sym']);
  expect(readFileSync(join(out, 'b/b.hex'), 'utf8')).toBe(readFileSync(join(out, 'system.hex'), 'utf8'));
  const image = loadImage(join(out, 'system.hex'));
  expect(serialOutput(boardWith(image), 100)).toBe('Hello, world!\n');

  const { tokens, modules, rom } = image.description;
  const token = tokens.line.toString(16).toUpperCase();
  expect(stdout).toContain(`EPROM  ${rom.used.toLocaleString('en-US')} of 32,768 bytes`);
  expect(JSON.parse(other.stdout)).toMatchObject({ ok: true, tokens, leftOut: expect.arrayContaining(['MAILBOXES']) });
  expect(readFileSync(join(out, 'system.sym'), 'utf8')).toContain(`\n${token} LINE\n`);
  expect(readFileSync(join(out, 'system.map'), 'utf8')).toMatch(new RegExp(`line +semaphore +${token}\n`));
  expect(modules.filter(({ role }) => role === 'user').map(({ name }) => name)).toEqual(['HELLO']);
});

test('a description that is not that of the image is refused', async () => {
  const out = scratchFolder();
  const [hex, side] = [join(out, 'system.hex'), join(out, 'system.debug.json')];
  await termes(['build', ...HELLO, '--out', out]);
  const sound = readFileSync(side, 'utf8');
  for (const [text, reason] of [
    [sound.replace('"clock":0', '"clock":1'), 'is damaged'],
    [sound.slice(0, 100), 'is damaged'],
    ['null', 'is damaged'],
    [sound.replace('"formatVersion":1', '"formatVersion":2'), 'another version'],
  ]) {
    writeFileSync(side, text);
    expect(() => loadImage(hex)).toThrow(reason);
  }
  writeFileSync(side, JSON.stringify(JSON.parse(sound), null, 2));
  expect(loadImage(hex).description.system.tasks).toHaveLength(3);
  writeFileSync(hex, ':00000001FF\n');
  expect(() => loadImage(hex)).toThrow('describes another image');
  copyFileSync(hex, join(out, 'bare.hex'));
  expect(() => loadImage(join(out, 'bare.hex'))).toThrow('bare.debug.json: is missing');
});

test.each([
  ['tasks:\n  - { name: t, entry: GREET }\nsemaphores:\n  - name: m\n', 's.yaml:4: the name "m" cannot be a symbol'],
  ['tasks:\n  - { name: t, entry: GREET }\n  - { name: u, entry: GRET }\n', 's.yaml:3: GRET is not defined'],
  ['steps: []\nsystem:\n  tasks:\n    - name: t\n', 's.yaml:4: the task t has no entry'],
])('an error names the line of the system file, and nothing is written', async (system, message) => {
  const folder = scratchFolder({ 's.yaml': system });
  const { status, stderr } = await termes(['build', join(folder, 's.yaml'), HELLO[1], '--out', folder]);
  expect([status, readdirSync(folder)]).toEqual([2, ['s.yaml']]);
  expect(stderr).toContain(message);
});

test.each([
  ['examples/relay/relay.plm', 'is PL/M source'],
  ['examples/relay/none.obj', 'no such file'],
])('refuses %s', async (file, message) => {
  const { status, stderr } = await termes(['build', 'examples/relay/relay.yaml', file, '--out', scratchFolder()]);
  expect(status).toBe(2);
  expect(stderr).toContain(`${file}: ${message}`);
});

test('warns if a dispatch can outlast the tick, and either remedy ends that', async () => {
  const out = scratchFolder();
  const build = async (tickMs: number, priorities: number) => {
    const system = join(out, 'system.json');
    writeFileSync(system, JSON.stringify({ tickMs, priorities, tasks: [{ name: 'worker', entry: 'WORK' }] }));
    writeFileSync(join(out, 'work.asm'), ' PUBLIC WORK\n CSEG\nWORK: JMP WORK\n END\n');
    const { status, stdout, stderr } = await termes(['build', system, join(out, 'work.asm'), '--out', out, '--json']);
    return { status, stderr, warnings: JSON.parse(stdout).warnings };
  };
  const { status, stderr, warnings } = await build(1, 121);
  expect(status).toBe(0);
  expect(stderr).toContain('a dispatch can outlast the tick');
  const [tickMs, priorities] = warnings[0].remedy.match(/[\d.]*\d/g).map(Number);
  expect((await build(tickMs, 121)).warnings).toEqual([]);
  expect((await build(1, priorities)).warnings).toEqual([]);
  expect((await build(1, priorities + 1)).warnings).toHaveLength(1);
});

test("keeps the nucleus's annotations, so that run checks them", async () => {
  const out = scratchFolder(edited('scheduler.asm', 'SCH_READ_ROW', 'LHLD CURSOR', 'LHLD CURSOR ; @bound 0'));
  await termes(['build', ...HELLO, '--nucleus', out, '--out', out]);
  const { status, stdout, stderr } = await termes(['run', join(out, 'system.hex'), '--ticks', '2', '--out', out]);
  expect(status).toBe(1);
  expect(stdout + stderr).toContain('broke its annotation "@bound 0" at scheduler.asm');
});
