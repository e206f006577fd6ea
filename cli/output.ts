// How results leave the program: to a file, and as text or JSON to standard output.

import { join } from 'node:path';
import { writeFile } from '../properties/harness/formats/write.js';
import type { OutputOptions } from './options.js';
import type { Terminal } from './terminal.js';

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
