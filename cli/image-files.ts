// What `asm` and `build` share: the options that name their files, and the writing of an image with those beside it.

import { extname, join, parse, resolve } from 'node:path';
import { Option } from 'commander';
import { fileBeside, formatHex, type HexImage } from '../emulator/toolchain/hex/hex.js';
import { formatListing, type Listed } from '../emulator/toolchain/linker/listing.js';
import { InputError } from '../model/vocabulary/index.js';
import { requireReplaceable } from '../properties/harness/formats/writable.js';
import { writeFile } from '../properties/harness/formats/write.js';
import type { OutputOptions } from './options.js';

export interface ImageOptions extends OutputOptions {
  readonly output?: string;
  readonly include?: readonly string[];
  readonly listing?: string;
}

/** A source may be missing from the known inputs: it may be included by another, or be given to -o by mistake. */
const SOURCE_NAME: RegExp = /\.(asm|inc|mac|plm|lib|ya?ml|json)$/i;
const REMEDY: string = 'Give -o the name of a file that ends in .hex.';

export function outputOption(): Option {
  return new Option('-o, --output <file>', 'the HEX file (default: named after the first file, under --out)');
}

export function listingOption(): Option {
  return new Option('--listing <file>', 'also write each source line with its address and bytes, and the symbols');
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
  image: Listed & HexImage,
  beside: Readonly<Record<string, string>>,
): string[] {
  const hexFile = options.output ?? join(options.out, `${parse(inputs[0]).name}.hex`);
  if (Object.hasOwn(beside, extname(hexFile).toLowerCase()))
    throw new InputError('is the name of a listing', REMEDY, { file: hexFile });
  if (SOURCE_NAME.test(hexFile)) throw new InputError('is the name of a source', REMEDY, { file: hexFile });
  const files = new Map([[hexFile, formatHex(image)]]);
  for (const [extension, content] of Object.entries(beside)) files.set(fileBeside(hexFile, extension), content);
  for (const file of files.keys()) requireReplaceable(file, inputs, REMEDY);
  if (options.listing !== undefined) {
    const included = image.linked.flatMap(({ texts = {} }) => Object.keys(texts));
    requireListingName(options.listing, [...files.keys()], [...inputs, ...included]);
    files.set(options.listing, formatListing(image));
  }
  for (const [file, content] of files) writeFile(file, content);
  return [...files.keys()];
}

function requireListingName(file: string, outputs: readonly string[], inputs: readonly string[]): void {
  const remedy = 'Give --listing the name of a file that ends in .lst.';
  if (SOURCE_NAME.test(file)) throw new InputError('is the name of a source', remedy, { file });
  if (outputs.some((output: string): boolean => resolve(output) === resolve(file)))
    throw new InputError('is the name of another output', remedy, { file });
  requireReplaceable(file, inputs, remedy);
}
