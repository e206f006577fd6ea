// What `asm` and `build` share: the options that name their files, and the writing of an image with those beside it.

import { statSync } from 'node:fs';
import { extname, join, parse } from 'node:path';
import { Option } from 'commander';
import { fileBeside } from '../emulator/hex/files.js';
import { InputError } from '../model/vocabulary/index.js';
import type { OutputOptions } from './options.js';
import { writeFile } from './output.js';

export interface ImageOptions extends OutputOptions {
  readonly output?: string;
  readonly include?: readonly string[];
}

export function outputOption(): Option {
  return new Option('-o, --output <file>', 'the HEX file (default: named after the first file, under --out)');
}

export function includeOption(): Option {
  return new Option('-I, --include <dir>', 'also look for included files here; may be repeated').argParser(
    (folder: string, earlier: string[] = []): string[] => [...earlier, folder],
  );
}

/** `beside` gives the other files' contents by extension. Returns the names of all, the HEX file's first. */
export function writeImageFiles(
  options: ImageOptions,
  inputs: readonly string[],
  hex: string,
  beside: Readonly<Record<string, string>>,
): string[] {
  const hexFile = options.output ?? join(options.out, `${parse(inputs[0]).name}.hex`);
  if (Object.hasOwn(beside, extname(hexFile).toLowerCase())) throw unfit(hexFile, 'is the name of a listing');
  const files = new Map([[hexFile, hex]]);
  for (const [extension, content] of Object.entries(beside)) files.set(fileBeside(hexFile, extension), content);
  for (const file of files.keys()) requireReplaceable(file, inputs);
  for (const [file, content] of files) writeFile(file, content);
  return [...files.keys()];
}

function requireReplaceable(file: string, inputs: readonly string[]): void {
  const existing = identity(file);
  if (existing === undefined) return;
  if (!statSync(file).isFile()) throw unfit(file, 'is not a regular file');
  if (inputs.some((input) => identity(input) === existing)) throw unfit(file, 'is an input, and would be overwritten');
}

/** The same under every name of a file; undefined if there is none to be seen. */
function identity(file: string): string | undefined {
  try {
    const { dev, ino } = statSync(file, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

function unfit(file: string, reason: string): InputError {
  return new InputError(reason, 'Give -o the name of a file that ends in .hex.', { file });
}
