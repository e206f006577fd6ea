// Runs `termes` inside the test's process, which is far quicker than starting Node for each case.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { afterAll, onTestFinished } from 'vitest';
import { runTermes } from './program.js';
import { EXIT } from './terminal.js';

const CHECKS: readonly string[] =
  'verify replay shrink merge rules races timing explore prove mutate run serbus nice cpu-check'.split(' ');

export interface Outcome {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export async function termes(args: readonly string[], input: string = ''): Promise<Outcome> {
  const stdout = new PassThrough();
  const stderr = new PassThrough();
  const written = Promise.all([text(stdout), text(stderr)]);
  const stdin = Readable.from([Buffer.from(input)]);
  // A check saves its result, and a test's planted fault must not turn up in the developer's own report.
  const spare = mkdtempSync(join(tmpdir(), 'termes-'));
  const saves = CHECKS.includes(args[0]) && !args.includes('--out');
  const placed = saves ? args.toSpliced(1, 0, '--out', spare) : args;
  const status = await runTermes(placed, { stdin, stdout, stderr, exitStatus: EXIT.held });
  rmSync(spare, { recursive: true, force: true });
  stdout.end();
  stderr.end();
  const [out, err] = await written;
  return { status, stdout: out, stderr: err };
}

/** Calls the command's handler as soon as it has one: a real signal would end the test runner too. */
export async function withCtrlC(start: () => Promise<Outcome>): Promise<Outcome> {
  const others = process.listeners('SIGINT');
  const running = start();
  const handler = (): NodeJS.SignalsListener | undefined =>
    process.listeners('SIGINT').find((listener) => !others.includes(listener));
  while (!handler()) await setImmediate();
  handler()?.('SIGINT');
  return running;
}

/** A folder that holds these files, and is removed when the test ends. */
export function scratchFolder(files: Readonly<Record<string, string | Uint8Array>> = {}): string {
  const folder = folderUntil(onTestFinished);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** An empty folder for all the tests of a file or a `describe`. */
export function suiteFolder(): string {
  return folderUntil(afterAll);
}

function folderUntil(onEnd: (remove: () => void) => void): string {
  const folder = mkdtempSync(join(tmpdir(), 'termes-'));
  onEnd((): void => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The path of a file in a scratch folder of its own. */
export function scratchFile(name: string, content: string | Uint8Array): string {
  return join(scratchFolder({ [name]: content }), name);
}

/** What a command left in `out` for the report. */
export function savedResult<Result>(out: string, command: string): Result {
  return JSON.parse(readFileSync(join(out, `${command}.json`), 'utf8'));
}
