import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFile, scratchFolder, termes } from '../../test-support.js';

const CONFORMANCE = readdirSync('examples/conformance').map((name) => join('examples/conformance', name));
const TOKEN = 'system: { tasks: [{ name: a }, { name: b }] }\nsteps: [{ op: TS$TOKEN }, { op: tick }]\n';
const FIRST = { running: 'a', returns: [{ task: 'a', status: 'ok', value: 'a' }] };

const saved = (text: string) => scratchFile('scenario.yaml', text);

async function replayJson(...args: string[]) {
  const { status, stdout } = await termes(['replay', ...args, '--json']);
  return { status, ...JSON.parse(stdout) };
}

describe('replay', () => {
  it.each(CONFORMANCE)('passes %s on all three kernels', async (file) => {
    const { trace } = JSON.parse(readFileSync(file, 'utf8'));
    const kernels = ['model', 'reference', 'nucleus'];
    expect(await replayJson(file)).toEqual({ status: 0, formatVersion: 1, ok: true, expected: true, kernels, trace });
  });

  it("shows the manual's example as a table", async () => {
    const [, example] = /```yaml\n(.*?)```/s.exec(readFileSync('docs/reference/files.md', 'utf8')) ?? [];
    const { stdout } = await termes(['replay', saved(example), '--target', 'reference']);
    expect(stdout).toMatch(/1 +a +SF\$RCRW\(s, units 1, ticks 2\) +b\n +2 +tick x2 +a +a: timeout\n/);
    expect(stdout).toContain('PASS  reference and the expected trace agree on 2 steps.');
  });

  it('says when there was nothing to compare with', async () => {
    expect((await termes(['replay', saved(TOKEN), '--target', 'reference'])).stdout).toContain('no trace to compare');
  });

  it('blames a wrong trace in the file', async () => {
    const file = saved(`${TOKEN}trace: [${JSON.stringify(FIRST)}, { running: a }]`);
    const failure = { step: 2, blamed: ['expected'], difference: { path: 'running' } };
    expect(await replayJson(file)).toMatchObject({ status: 1, ok: false, failure, trace: [FIRST, { running: 'b' }] });
  });

  it("blames a wrong adapter, and gives the adapter's trace", async () => {
    const trace = [FIRST, { running: 'a', returns: [] }];
    const adapter = `read -r line; echo '${JSON.stringify({ trace })}'`;
    const failure = { step: 2, blamed: ['adapter'] };
    expect(await replayJson(saved(TOKEN), '--adapter', adapter)).toMatchObject({ status: 1, trace, failure });
  });

  it('shows what a crashed adapter said', async () => {
    const { status, stdout } = await termes(['replay', saved(TOKEN), '--adapter', 'read -r l; echo ouch >&2; exit 4']);
    expect(status).toBe(1);
    expect(stdout).toMatch(/TS\$TOKEN.*exited with status 4.*\| ouch.*FAIL/s);
  });

  it('runs the nucleus that --nucleus names, and reports its fault', async () => {
    const folder = scratchFolder();
    cpSync('impl/nucleus/asm', folder, { recursive: true });
    const source = join(folder, 'task.asm');
    writeFileSync(source, readFileSync(source, 'utf8').replace(/^TS\$?TOKEN:/m, '$& JMP $\n'));
    const outcome = await replayJson(saved(TOKEN), '--target', 'nucleus', '--nucleus', folder);
    expect(outcome).toMatchObject({ status: 1, trace: [], failure: { kind: 'fault', step: 1, blamed: ['nucleus'] } });
  });

  it.each([
    [['absent.json'], /absent.json: no such file/],
    [[CONFORMANCE[0], '--target', 'modle'], /model, reference, nucleus/],
    [[CONFORMANCE[0], '--target', 'model', '--nucleus', '.'], /the nucleus is not run/],
    [[CONFORMANCE[0], '--adapter', './absent'], /cannot be started/],
  ])('refuses %j', async (args, message) => {
    expect(await termes(['replay', ...args])).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});
