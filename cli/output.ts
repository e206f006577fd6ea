// How results are printed: as text or as JSON, to standard output.

import { join } from 'node:path';
import type { OutputOptions } from './options.js';
import type { Terminal } from './terminal.js';

export function resultFile(out: string, check: string): string {
  return join(out, `${check}.json`);
}

export function printResult(
  terminal: Terminal,
  options: Pick<OutputOptions, 'json'>,
  result: object,
  asText?: () => string,
): void {
  const printed = options.json ? JSON.stringify(result) : asText?.();
  if (printed !== undefined) terminal.stdout.write(`${printed}\n`);
}

export function wantsColor({ stdout }: Terminal): boolean {
  return stdout.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}
