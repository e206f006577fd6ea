// How results leave the program: atomically to files, and as text or JSON to standard output.

import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../model/vocabulary/index.js';
import type { OutputOptions } from './options.js';
import type { Terminal } from './terminal.js';
import { requireReplaceable } from './writable.js';

const REMEDY: string = 'Choose a place that you may write to.';

export function writeFile(file: string, content: string | Uint8Array): void {
  requireReplaceable(file, [], REMEDY);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileAtomic.sync(file, typeof content === 'string' ? content : Buffer.from(content));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot be written (${code ?? message})`, REMEDY, { file });
  }
}

/** Keeps a command's result as `OUT/COMMAND.json`, where `report` looks for it. */
export function saveResult(out: string, command: string, result: object): void {
  writeFile(resultFile(out, command), `${JSON.stringify(result)}\n`);
}

export function resultFile(out: string, command: string): string {
  return join(out, `${command}.json`);
}

export function printResult(
  terminal: Terminal,
  options: Pick<OutputOptions, 'json'>,
  result: object,
  asText: () => string,
): void {
  terminal.stdout.write(`${options.json ? JSON.stringify(result) : asText()}\n`);
}

export function wantsColor({ stdout }: Terminal): boolean {
  return stdout.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}
