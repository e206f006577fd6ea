// The numbers and places in a command.

import { parseNumber } from '../../../emulator/toolchain/assembler/tokens.js';
import type { Symbols } from '../../../impl/monitor/symbols.js';
import { InputError } from '../../../model/vocabulary/index.js';

/** A hexadecimal number such as FFH, which the assembler would take for a name. */
const HEX_WITHOUT_ZERO: RegExp = /^[A-F][0-9A-F]*H$/i;

export function numberIn(text: string, what: string, least: number, most: number): number {
  const value = parseNumber(HEX_WITHOUT_ZERO.test(text) ? `0${text}` : text);
  if (value === undefined) throw new InputError(`${text} is not a number`, 'Write it like 31, 0x1F or 1FH.');
  if (value >= least && value <= most) return value;
  throw new InputError(`${text} is out of range for ${what}`, `Give a number from ${least} to ${most}.`);
}

export function placeIn(text: string, symbols: Symbols): number {
  const [, base = text, sign, offset] = /^([^+-]+)([+-])([^+-]+)$/.exec(text) ?? [];
  const isNumber = /^\d/.test(base) || (HEX_WITHOUT_ZERO.test(base) && !symbols.has(base));
  const start = isNumber ? numberIn(base, 'an address', 0, 0xffff) : symbols.address(base);
  if (sign === undefined) return start;
  return sign === '+'
    ? start + numberIn(offset, 'this offset', 0, 0xffff - start)
    : start - numberIn(offset, 'this offset', 0, start);
}
