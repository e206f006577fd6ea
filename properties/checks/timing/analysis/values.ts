// What the analysis knows of a byte: nothing, its value, or that it is half of a word that lies at a known distance from
// some origin. After `LXI H,4` and `DAD SP` on a task's stack, H is "the high byte of (that stack's top - depth + 4)".
// The distance is what shows that `INR H` ... `DCR H` leaves H as it was.
//
// Both are packed into numbers, so that equal knowledge compares equal.

import { FLAG } from '../../../../emulator/cpu/index.js';

export type Byte = number;
export type Word = number;

export const UNKNOWN: number = -1;

export const ORIGIN = {
  /** The word is a constant. */
  zero: 0,
  /** It is a return address, pushed by a call. */
  code: 1,
  /** The top of the task's stack. */
  task: 2,
  /** No word: a flag byte, with a mask of the flags that are known. */
  flags: 3,
  /** What BC held on entry. DE, HL and PSW follow. */
  entry: 4,
} as const;

export const wordAt = (origin: number, offset: number): Word => (origin << 16) | (offset & 0xffff);
export const originOf = (word: Word): number => word >> 16;
export const offsetOf = (word: Word): number => word & 0xffff;
export const isConstant = (byte: Byte): boolean => byte >= 0 && byte <= 0xff;
export const isReturnAddress = (byte: Byte): boolean => byte >> 17 === ORIGIN.code;

export function plus(word: Word, distance: number): Word {
  return word === UNKNOWN ? UNKNOWN : wordAt(originOf(word), word + distance);
}

export function highOf(word: Word): Byte {
  if (word === UNKNOWN) return UNKNOWN;
  return originOf(word) === ORIGIN.zero ? word >> 8 : word * 2 + 1;
}

export function lowOf(word: Word): Byte {
  if (word === UNKNOWN) return UNKNOWN;
  return originOf(word) === ORIGIN.zero ? word & 0xff : (word & ~0xff00) * 2;
}

export function wordOf(high: Byte, low: Byte): Word {
  if (isConstant(high)) return isConstant(low) ? (high << 8) | low : UNKNOWN;
  return high !== UNKNOWN && high & 1 && low === lowOf(high >> 1) ? high >> 1 : UNKNOWN;
}

/** INR or DCR of a byte that is no constant. */
export function stepped(byte: Byte, by: 1 | -1): Byte {
  if (byte === UNKNOWN || byte >> 17 === ORIGIN.flags) return UNKNOWN;
  return byte & 1 ? highOf(plus(byte >> 1, by << 8)) : lowOf(plus(byte >> 1, by));
}

/** The undocumented flags are never taken as known. */
export const DOCUMENTED_FLAGS: number = FLAG.sign | FLAG.zero | FLAG.halfCarry | FLAG.parity | FLAG.carry;

export function flagsOf(known: number, bits: number): Byte {
  return known === 0 ? UNKNOWN : wordAt(ORIGIN.flags, (known << 8) | (bits & known)) * 2;
}

export function knownFlags(byte: Byte): { readonly known: number; readonly bits: number } {
  if (isConstant(byte)) return { known: DOCUMENTED_FLAGS, bits: byte & DOCUMENTED_FLAGS };
  return byte >> 17 === ORIGIN.flags ? { known: (byte >> 9) & 0xff, bits: (byte >> 1) & 0xff } : { known: 0, bits: 0 };
}
