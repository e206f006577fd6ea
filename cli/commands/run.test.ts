import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder, termes } from '../test-support.js';

const RELAY = ['examples/relay/relay.yaml', 'examples/relay/relay.obj'];
const OPEN_LINE = 'MVI A,4EH\n OUT 1\n MVI A,37H\n OUT 1';

/** Builds in a new folder, and gives a function that runs the image. */
async function built(files: string[] | { system: string; code: string }) {
  const folder = scratchFolder();
  const [image, system, code] = ['image.hex', 'system.yaml', 'app.asm'].map((name) => join(folder, name));
  if (!Array.isArray(files)) {
    writeFileSync(system, files.system);
    writeFileSync(code, `$INCLUDE(termes.inc)\n PUBLIC MAIN\n CSEG\nMAIN: ${files.code}\n END\n`);
  }
  const build = await termes([
    'build',
    ...(Array.isArray(files) ? files : [system, code]),
    '-o',
    image,
    '--out',
    folder,
  ]);
  expect(build.stderr).toBe('');
  return { folder, run: (args: string[], input?: string) => termes(['run', image, '--out', folder, ...args], input) };
}

const ONE_TASK = 'tasks: [{ name: solo, entry: MAIN }]';

describe('run', () => {
  it("prints a PL/M program's output alone on standard output, and the account on standard error", async () => {
    const { status, stdout, stderr } = await (await built(RELAY)).run(['--ticks', '20']);
    expect([status, stdout]).toEqual([0, '04210BCA.']);
    expect(stderr).toMatch(/chief +\d\.\d\d% +\d+ of 80 +13 +2 /);
    expect(stderr).toContain('PASS: 31 calls');
  });

  it('stops at --ticks, and with --json puts the output in the document', async () => {
    const { stdout } = await (await built(RELAY)).run(['--ticks', '1', '--json']);
    expect(JSON.parse(stdout)).toMatchObject({ ok: true, checked: true, ending: 'ticks', ticks: 1, output: '042' });
  });

  it('gives standard input to a program that polls', async () => {
    const code = `${OPEN_LINE}\nPOLL: IN 1\n ANI 2\n JZ POLL\n IN 0\n XRI 20H\n OUT 0\n JMP POLL`;
    const { run } = await built({ system: ONE_TASK, code });
    expect((await run(['--ticks', '3'], 'hello')).stdout).toBe('HELLO');
  });

  it('and to an IT routine, in real time too', async () => {
    const code = `${OPEN_LINE}\n JMP $\n PUBLIC ECHO\nECHO: IN 0\n OUT 0\n RET`;
    const { run } = await built({ system: `${ONE_TASK}\ninterrupts: { rst55: ECHO }`, code });
    expect((await run(['--ticks', '3', '--serial-interrupt', 'rst55', '--real-time'], 'hi')).stdout).toBe('hi');
  });

  it('names a misuse with its task and line, and exits with 1', async () => {
    const { status, stderr } = await (await built({ system: ONE_TASK, code: 'NOP\n RET' })).run([]);
    expect(stderr).toMatch(/MISUSE \(task-returned\): task solo returned from MAIN.*\n {2}at .*app\.asm:5 \(MAIN\+1\)/);
    expect(status).toBe(1);
  });

  it('with --races names the variable and both lines, and ends by itself', async () => {
    const system = 'tasks: [{ name: t1, entry: MAIN }, { name: t2, entry: MAIN }]';
    const code = 'LXI H,N\n INR M\n LXI B,1\n CALL TS$DLAY\n JMP MAIN\n DSEG\nN: DB 0';
    const { run } = await built({ system, code });
    const { status, stderr } = await run(['--races']);
    expect(stderr).toMatch(
      /data race on N .*\n {2}task t1 writes it at .*app\.asm:5 .*\n {2}task t2 writes it at .*app\.asm:5 /,
    );
    expect(status).toBe(1);
    expect((await run(['--races', '--shared', 'N', '--ticks', '3'])).status).toBe(0);
    for (const flags of [
      ['--shared', 'N'],
      ['--races', '--shared', 'X'],
      ['--races', '--unchecked'],
    ]) {
      expect((await run(flags)).status).toBe(2);
    }
  });

  it('traces every instruction, and neither that nor --races changes the run; a seed does', async () => {
    const { folder, run } = await built(RELAY);
    const result = async (...flags) => JSON.parse((await run(['--json', ...flags])).stdout);
    const { instructions, cycles } = await result();
    expect(await result('--races', '--trace', join(folder, 't.txt'))).toMatchObject({
      cycles,
      races: [],
      warnings: [],
    });
    const lines = readFileSync(join(folder, 't.txt'), 'utf8').trimEnd().split('\n');
    expect(lines).toHaveLength(instructions);
    expect(lines.join('\n')).toMatch(/chief .* OUT 01H .*statement \d+/);
    const seeded = [await result('--seed', '1'), await result('--seed', '1'), await result('--seed', '2')];
    expect(new Set([cycles, ...seeded.map((each) => each.cycles)]).size).toBe(3);
  });

  it('writes a timeline with a lane for each task, and slices that do not cross', async () => {
    const { folder, run } = await built(RELAY);
    await run(['--timeline', join(folder, 't.json')]);
    const events: { ph: string; pid: number; ts: number; dur: number; name: string; args: { name: string } }[] =
      JSON.parse(readFileSync(join(folder, 't.json'), 'utf8')).traceEvents;
    const slices = (pid: number) => events.filter((event) => event.ph === 'X' && event.pid === pid);
    const running = slices(1);
    expect(events.filter(({ ph, args }) => ph === 'M' && args.name === 'chief')).toHaveLength(2);
    expect(running.slice(0, 4).map(({ name }) => name)).toEqual(['chief', 'first', 'second', 'third']);
    expect(running.slice(1).every(({ ts }, at) => ts > running[at].ts + running[at].dur - 1e-6)).toBe(true);
    expect([slices(2).length, events.filter(({ name }) => name === 'tick').length]).toEqual([31, 8]);
  });

  it('refuses, before it runs, a timeline that would take the place of the image or a folder', async () => {
    const { folder, run } = await built(RELAY);
    for (const name of ['image.hex', 'image.debug.json', '.']) {
      expect(await run(['--timeline', join(folder, name)])).toMatchObject({ status: 2, stdout: '' });
    }
  });

  it('says why a program that never turned the transmitter on printed nothing', async () => {
    const stderrOf = async (code) => (await (await built({ system: ONE_TASK, code })).run(['--ticks', '1'])).stderr;
    expect(await stderrOf('OUT 0\n JMP $')).toContain('transmitter was off');
    expect(await stderrOf(`${OPEN_LINE}\n OUT 0\n JMP $`)).not.toContain('transmitter');
  });

  it('runs an image that has no description, and says that it is unchecked', async () => {
    const { folder, run } = await built(RELAY);
    rmSync(join(folder, 'image.debug.json'));
    const { status, stdout, stderr } = await run(['--ticks', '20']);
    expect([status, stdout]).toEqual([0, '04210BCA.']);
    expect(stderr).toMatch(/unchecked[\s\S]*Ran 20 ticks[\s\S]*UNCHECKED/);
    expect(await run(['--timeline', join(folder, 't.json')])).toMatchObject({ status: 2, stdout: '' });
  });

  it('refuses a description of another image, unless told to leave it aside', async () => {
    const { folder, run } = await built(RELAY);
    writeFileSync(join(folder, 'image.hex'), ':010000007689\n:00000001FF\n');
    expect((await run([])).stderr).toContain('describes another image');
    expect((await run(['--unchecked'])).stderr).toContain('The program halted the CPU');
  });
});
