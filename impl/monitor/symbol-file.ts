// The symbol file of an image with the monitor: the usual lines, then the nucleus's layout, then the objects by kind.

import { formatSymbols } from '../../emulator/toolchain/linker/map.js';
import { hashOf } from '../../emulator/toolchain/text/hash.js';
import { hexDigits } from '../../emulator/toolchain/text/words.js';
import { InputError, type ObjectArgument } from '../../model/vocabulary/index.js';
import type { BuiltModule, ImageDescription } from '../nucleus/build/description.js';
import { KINDS } from '../nucleus/build/listings.js';
import { readLayout, symbolTable } from '../nucleus/layout.js';

export interface SymbolLine {
  readonly value: number;
  readonly name: string;
  /** Of an object, whose name is then spelled as it was declared. */
  readonly kind?: ObjectArgument;
}

/** Stands for a module in front of the names of the layout. */
export const LAYOUT_PREFIX: string = 'NUCLEUS.';
export const BUILD_AGAIN: string = 'Make the image again with termes build --monitor, and keep its files together.';

const LINE: RegExp = /^([0-9A-F]{4})\s+(?:(task|semaphore|segment|mailbox|exchange):)?(\S.*)$/i;

export function formatMonitorSymbols({ modules, system, tokens }: ImageDescription): string {
  const layout = readLayout(symbolTable(modules.filter(({ role }: BuiltModule): boolean => role !== 'user')));
  const line = (value: number, name: string): string => `${hexDigits(value, 4)} ${name}\n`;
  return [
    formatSymbols(modules),
    ...Object.entries(layout).map(([name, value]) => line(value, LAYOUT_PREFIX + name)),
    ...KINDS.flatMap(([list, kind]) => system[list].map(({ name }) => line(tokens[name], `${kind}:${name}`))),
  ].join('');
}

export function parseSymbols(text: string, file: string): SymbolLine[] {
  return text.split('\n').flatMap((line: string, index: number): SymbolLine[] => {
    if (line.trim() === '') return [];
    const match = LINE.exec(line.trim());
    if (!match) throw new InputError('is not an address and a name', BUILD_AGAIN, { file, line: index + 1 });
    const [, digits, kind, name] = match;
    return [{ value: Number.parseInt(digits, 16), name, kind: kind?.toLowerCase() as ObjectArgument | undefined }];
  });
}

/** The image holds this, so that the monitor can tell whether a symbol file is its own. */
export function stampOf(lines: readonly SymbolLine[]): Buffer {
  return Buffer.from(hashOf(JSON.stringify(lines).toUpperCase()), 'hex').subarray(0, 4);
}
