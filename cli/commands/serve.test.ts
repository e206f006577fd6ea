import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { termes } from '../test-support.js';

const FILES = readdirSync('examples/conformance').map((name) => join('examples/conformance', name));
const WRITTEN = FILES.map((file) => JSON.parse(readFileSync(file, 'utf8')));

const answersIn = (stdout: string) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('serve', () => {
  it.each(['model', 'reference', 'nucleus'])('answers every conformance scenario on the %s', async (target) => {
    const input = WRITTEN.map(({ system, steps }) => JSON.stringify({ system, steps })).join('\r\n');
    const { status, stdout } = await termes(['serve', '--target', target], input);
    expect([status, answersIn(stdout)]).toEqual([0, WRITTEN.map(({ trace }) => ({ trace }))]);
  });

  it("gives the manual's answer to the manual's scenario", async () => {
    const [request, answer] = readFileSync('docs/reference/adapter.md', 'utf8').match(/(?<=```json\n).*\n/g) ?? [];
    expect((await termes(['serve', '--target', 'reference'], request)).stdout).toBe(answer);
  });

  it('answers a bad line with an error and goes on', async () => {
    const system = '"system":{"tasks":[{"name":"a"}]}';
    const input = `{oops\n\n{${system},"steps":[{"op":"tock"}]}\n{${system},"steps":[]}\n`;
    const { status, stdout, stderr } = await termes(['serve', '--target', 'reference'], input);
    expect(status).toBe(2);
    expect(answersIn(stdout)).toEqual([{ error: expect.any(String) }, { error: expect.any(String) }, { trace: [] }]);
    expect(stderr).toMatch(/standard input:1: is not JSON.*standard input:3: steps\[0\].op .*Did you mean 'tick'/s);
  });
});
