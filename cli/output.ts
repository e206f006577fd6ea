// How results leave the program: to a file, and as text or JSON to standard output.

import { join } from 'node:path';
import { writeFile } from '../properties/harness/formats/write.js';
import type { OutputOptions } from './options.js';
import { EXIT, type Terminal } from './terminal.js';

interface Ending {
  /** The command under whose name the result is saved. Without it, nothing is saved. */
  readonly saveAs?: string;
  /** What is printed without `--json`, if anything is. */
  readonly text?: () => string;
  /** What `--json` prints, where that is not the whole result. */
  readonly json?: object;
  readonly interrupted?: boolean;
}

/** How a command with a verdict ends, held or failed: it saves the result, prints it and sets the exit status. */
export function finish<Result extends { readonly ok: boolean }>(
  terminal: Terminal,
  options: OutputOptions,
  result: Result,
  { saveAs, text, json = result, interrupted }: Ending,
): void {
  if (saveAs !== undefined) saveResult(options.out, saveAs, result);
  printResult(terminal, options, json, text);
  if (!result.ok) terminal.exitStatus = EXIT.fault;
  else if (interrupted) terminal.exitStatus = EXIT.interrupted;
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
  asText?: () => string,
): void {
  const printed = options.json ? JSON.stringify(result) : asText?.();
  if (printed !== undefined) terminal.stdout.write(`${printed}\n`);
}

export function wantsColor({ stdout }: Terminal): boolean {
  return stdout.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}
