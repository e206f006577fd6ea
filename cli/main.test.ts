import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { scratchFile } from './test-support.js';

const WRONG_TRACE = `
system: { tasks: [{ name: a }] }
steps: [{ op: tick }]
trace: [{ running: null, returns: [] }]`;

async function statusWithClosed(stream: 'stdout' | 'stderr', args: string[]) {
  const child = spawn(process.execPath, ['--import', 'tsx', 'cli/main.ts', ...args]);
  child[stream].destroy();
  return (await once(child, 'exit'))[0];
}

test('a closed standard output hides no fault', async () => {
  const file = scratchFile('wrong.yaml', WRONG_TRACE);
  expect(
    await statusWithClosed('stdout', ['replay', file, '--target', 'reference', '--html', '--out', `${file}.out`]),
  ).toBe(1);
});

test('a closed standard error changes no exit status', async () => {
  expect(await statusWithClosed('stderr', ['asm', 'nowhere.asm'])).toBe(2);
});
