// The instructions that compute, with the undocumented flags V and K.

import { type Access, BYTE_OPERAND, type Instruction, op, PAIRS, type Register, registers } from './instruction.js';
import { FLAG } from './registers.js';

const { carry: CY, overflow: V, halfCarry: AC, k: K, zero: Z } = FLAG;
const CARRY_IN: string = `(f & ${CY})`;

export function arithmetic(access: Access): Instruction[] {
  const all = registers(access);
  return [...accumulatorOperations(all), ...all.flatMap(byteSteps), ...PAIRS.flatMap(pairOperations), ...SINGLES];
}

/** r becomes the 9-bit result, and w the carries or borrows into each of its bits. */
function sum(left: string, sign: '+' | '-', carry: string): string {
  // After a subtraction AC is set if the low nibble did not borrow.
  const halfCarry = sign === '+' ? `w & ${AC}` : `~w & ${AC}`;
  return `r = (${left} ${sign} v ${sign} ${carry}) & 0x1ff; w = ${left} ^ v ^ r;
    f = SUM[r | ((w & 0x80) << 2)] | (${halfCarry});`;
}

/** A with v, in the order of their codes. */
const OPERATIONS: readonly string[] = [
  `${sum('a', '+', '0')} a = r & 0xff;`, // ADD
  `${sum('a', '+', CARRY_IN)} a = r & 0xff;`, // ADC
  `${sum('a', '-', '0')} a = r & 0xff;`, // SUB
  `${sum('a', '-', CARRY_IN)} a = r & 0xff;`, // SBB
  `a &= v; f = LOGIC[a] | ${AC};`, // ANA, which unlike the 8080's always sets AC
  'a ^= v; f = LOGIC[a];', // XRA
  'a |= v; f = LOGIC[a];', // ORA
  sum('a', '-', '0'), // CMP
];

function accumulatorOperations(all: readonly Register[]): Instruction[] {
  return OPERATIONS.flatMap((operation: string, code: number): Instruction[] => [
    ...all.map(
      (from: Register): Instruction =>
        op(0x80 | (code << 3) | from.code, 1, from.inMemory ? 7 : 4, from.get + operation),
    ),
    op(0xc6 | (code << 3), 2, 7, `v = ${BYTE_OPERAND}; ${operation}`),
  ]);
}

function byteSteps({ code, inMemory, get, set }: Register): Instruction[] {
  const states = inMemory ? 10 : 4;
  return [
    op(0x04 | (code << 3), 1, states, `${get} v = (v + 1) & 0xff; ${set} f = INCREMENT[v] | ${CARRY_IN};`), // INR
    op(0x05 | (code << 3), 1, states, `${get} v = (v - 1) & 0xff; ${set} f = DECREMENT[v] | ${CARRY_IN};`), // DCR
  ];
}

/** Replaces the flags in `mask`. */
function setFlags(mask: number, flags: string): string {
  return `f = (f & ${0xff & ~mask}) | ${flags};`;
}

/** CY and V from `carries`, the carries into each bit of a sum whose operands are `width` bits wide. */
function carryAndOverflow(carries: string, width: number): string {
  return `w = (${carries}) >> ${width - 1}; ${setFlags(CY | V, `(w >> 1) | ((w ^ (w << 1)) & ${V})`)}`;
}

function pairOperations(pair: string, code: number): Instruction[] {
  const stack = pair === 'sp' ? 'moves' : undefined;
  // A wrap either way shows in bit 16, which becomes K.
  const step = (sign: '+' | '-'): string =>
    `r = ${pair} ${sign} 1; ${pair} = r & 0xffff; ${setFlags(K, `((r >> 11) & ${K})`)}`;
  return [
    { ...op(0x03 | (code << 4), 1, 6, step('+')), stack }, // INX
    { ...op(0x0b | (code << 4), 1, 6, step('-')), stack }, // DCX
    op(0x09 | (code << 4), 1, 10, `r = hl + ${pair}; ${carryAndOverflow(`hl ^ ${pair} ^ r`, 16)} hl = r & 0xffff;`), // DAD
  ];
}

const DAA: string = `v = ((f & ${AC}) !== 0 || (a & 0xf) > 9 ? 0x06 : 0) | (${CARRY_IN} !== 0 || a > 0x99 ? 0x60 : 0);
  ${sum('a', '+', '0')} a = r & 0xff; f |= v >> 6;`;

// The flags are those of the high bytes' subtraction, except that Z speaks of the whole word.
const DSUB: string = `v = bc >> 8; ${sum('(hl >> 8)', '-', '((hl & 0xff) < (bc & 0xff) ? 1 : 0)')}
  hl = (hl - bc) & 0xffff; if (hl !== 0) f &= ${~Z};`;

// A shift to the left is a sum of the operand with itself, and so can overflow.
const SINGLES: readonly Instruction[] = [
  op(0x07, 1, 4, `${carryAndOverflow('a << 1', 8)} a = ((a << 1) | (a >> 7)) & 0xff;`), // RLC
  op(0x17, 1, 4, `r = (a << 1) | ${CARRY_IN}; ${carryAndOverflow('r', 8)} a = r & 0xff;`), // RAL
  op(0x0f, 1, 4, `${setFlags(CY | V, '(a & 1)')} a = ((a << 7) | (a >> 1)) & 0xff;`), // RRC
  op(0x1f, 1, 4, `r = (${CARRY_IN} << 7) | (a >> 1); ${setFlags(CY | V, '(a & 1)')} a = r;`), // RAR
  op(0x27, 1, 4, DAA),
  op(0x2f, 1, 4, 'a ^= 0xff;'), // CMA
  op(0x37, 1, 4, `f |= ${CY};`), // STC
  op(0x3f, 1, 4, `f ^= ${CY};`), // CMC
  op(0x08, 1, 10, DSUB), // undocumented
  op(0x10, 1, 7, `${setFlags(CY | V, '(hl & 1)')} hl = (hl & 0x8000) | (hl >> 1);`), // ARHL, undocumented
  op(0x18, 1, 10, `r = (de << 1) | ${CARRY_IN}; ${carryAndOverflow('r', 16)} de = r & 0xffff;`), // RDEL, undocumented
];
