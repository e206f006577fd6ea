// JavaScript's integer operators as circuits. A number is a list of bits in two's complement, lowest first, and the
// last is its sign. It grows as needed, so that `+` and `-` never wrap: 65535 + 1 is 65536, as it is in JavaScript.

import { type Bdd, type Diagrams, FALSE, TRUE } from './bdd.js';
import { Unsupported } from './stops.js';

export type Bits = readonly Bdd[];

/** Bitwise operators see this many bits of a number. */
const INT32 = 32;
/** Beyond this, JavaScript's own sums are no longer exact. */
const SAFE_BITS = 53;

export function bitAt(bits: Bits, index: number): Bdd {
  return bits[Math.min(index, bits.length - 1)];
}

export function constant(value: unknown): Bits {
  if (!Number.isSafeInteger(value)) throw new Unsupported(`arithmetic on a symbolic number and ${String(value)}`);
  const bits: Bdd[] = [];
  let rest = value as number;
  for (; rest !== 0 && rest !== -1; rest = Math.floor(rest / 2)) bits.push(rest % 2 === 0 ? FALSE : TRUE);
  return [...bits, rest === 0 ? FALSE : TRUE];
}

/** The number whose bits are set where `isSet` says. */
export function numberOf(bits: Bits, isSet: (bit: Bdd) => boolean): number {
  return bits.reduceRight((sum, bit, index) => 2 * sum + (isSet(bit) ? (index === bits.length - 1 ? -1 : 1) : 0), 0);
}

/** Without repeats of the sign, so that equal numbers have equal lists. */
export function trimmed(bits: Bits): Bits {
  let { length } = bits;
  while (length > 1 && bits[length - 1] === bits[length - 2]) length--;
  if (length > SAFE_BITS) throw new Unsupported(`a symbolic number of more than ${SAFE_BITS} bits`);
  return bits.slice(0, length);
}

function make(length: number, bit: (index: number) => Bdd): Bdd[] {
  return Array.from({ length }, (_: unknown, index: number): Bdd => bit(index));
}

function sum(bdd: Diagrams, a: Bits, b: Bits, subtracts: boolean): Bits {
  let carry = subtracts ? TRUE : FALSE;
  return make(Math.max(a.length, b.length) + 1, (index) => {
    const differ = bdd.xor(bitAt(a, index), subtracts ? bdd.not(bitAt(b, index)) : bitAt(b, index));
    const bit = bdd.xor(differ, carry);
    carry = bdd.ite(differ, carry, bitAt(a, index));
    return bit;
  });
}

function bitwise(a: Bits, b: Bits, gate: (x: Bdd, y: Bdd) => Bdd): Bits {
  return make(Math.min(Math.max(a.length, b.length), INT32), (index) => gate(bitAt(a, index), bitAt(b, index)));
}

function known(bits: Bits, what: string): number {
  if (bits.some((bit) => bit > TRUE)) throw new Unsupported(`${what} a symbolic number`);
  return numberOf(bits, (bit) => bit === TRUE);
}

function shiftRight(a: Bits, b: Bits, fill: Bdd): Bdd[] {
  const places = known(b, 'a shift by') & (INT32 - 1);
  return make(INT32 + 1, (index) => (index + places < INT32 ? bitAt(a, index + places) : fill));
}

function remainder(a: Bits, b: Bits): Bits {
  const width = Math.log2(known(b, 'a division by'));
  if (!Number.isInteger(width) || a.at(-1) !== FALSE) {
    throw new Unsupported('a remainder of a symbolic number, except of one that is not negative by a power of two');
  }
  return [...make(width, (index) => bitAt(a, index)), FALSE];
}

type Circuit<Result> = (bdd: Diagrams, a: Bits, b: Bits) => Result;

export const CIRCUITS = {
  '+': (bdd, a, b) => sum(bdd, a, b, false),
  '-': (bdd, a, b) => sum(bdd, a, b, true),
  '&': (bdd, a, b) => bitwise(a, b, (x, y) => bdd.and(x, y)),
  '|': (bdd, a, b) => bitwise(a, b, (x, y) => bdd.or(x, y)),
  '^': (bdd, a, b) => bitwise(a, b, (x, y) => bdd.xor(x, y)),
  '<<': (_, a, b) => [...make(known(b, 'a shift by') & (INT32 - 1), () => FALSE), ...a].slice(0, INT32),
  '>>': (_, a, b) => shiftRight(a, b, bitAt(a, INT32 - 1)),
  '>>>': (_, a, b) => shiftRight(a, b, FALSE),
  '%': (_, a, b) => remainder(a, b),
} as const satisfies Record<string, Circuit<Bits>>;

export const COMPARISONS = {
  '===': (bdd, a, b) =>
    make(Math.max(a.length, b.length), (index) => bdd.xor(bitAt(a, index), bitAt(b, index))).reduce(
      (same, differs) => bdd.ite(differs, FALSE, same),
      TRUE,
    ),
  '<': (bdd, a, b) => {
    const sign = Math.max(a.length, b.length) - 1;
    let less = FALSE;
    for (let index = 0; index <= sign; index++) {
      // The highest bit in which they differ decides.
      less = bdd.ite(bdd.xor(bitAt(a, index), bitAt(b, index)), bitAt(index === sign ? a : b, index), less);
    }
    return less;
  },
} as const satisfies Record<string, Circuit<Bdd>>;

/** The byte of a table at an index that lies within it: a tree of choices, in which equal branches are built once. */
export function lookUp(bdd: Diagrams, table: Uint8Array, index: Bits): Bits {
  const width = index.length - 1;
  const bitOfEntry = (bit: number): Bdd => {
    let choices = make(2 ** width, (at) => ((table[at] >> bit) & 1 ? TRUE : FALSE));
    for (let level = 0; level < width; level++) {
      const pairs = choices;
      choices = make(pairs.length / 2, (at) => bdd.ite(index[level], pairs[2 * at + 1], pairs[2 * at]));
    }
    return choices[0];
  };
  return [...make(8, bitOfEntry), FALSE];
}
