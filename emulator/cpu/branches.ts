// The instructions that jump, call and return.

import { type Access, after, type Instruction, op, pop, push, WORD_OPERAND } from './instruction.js';
import { FLAG } from './registers.js';

const isClear = (flag: number): string => `(f & ${flag}) === 0`;
const isSet = (flag: number): string => `(f & ${flag}) !== 0`;

/** NZ, Z, NC, C, PO, PE, P and M, in the order of their codes. */
const CONDITIONS: readonly string[] = [FLAG.zero, FLAG.carry, FLAG.parity, FLAG.sign].flatMap(
  (flag: number): string[] => [isClear(flag), isSet(flag)],
);

export function branches(access: Access): Instruction[] {
  const jump: Instruction = { ...op(0xc3, 3, 10, ''), target: WORD_OPERAND };
  const call: Instruction = {
    // The address is read first, as the push may overwrite it.
    ...op(0xcd, 3, 18, `w = ${WORD_OPERAND}; ${push(access, after('pc', 3))}`),
    target: 'w',
    stack: 'moves',
  };
  const ret: Instruction = { ...op(0xc9, 1, 10, pop(access)), target: 'w', stack: 'moves' };
  const restart = (number: number): Instruction => ({
    ...op(0xc7 | (number << 3), 1, 12, push(access, after('pc', 1))),
    target: String(number << 3),
    stack: 'moves',
  });
  return [
    jump,
    call,
    ret,
    { ...op(0xe9, 1, 6, ''), target: 'hl' }, // PCHL
    ...[0, 1, 2, 3, 4, 5, 6, 7].map(restart),
    ...CONDITIONS.flatMap((test: string, code: number): Instruction[] => [
      { ...jump, opcode: 0xc2 | (code << 3), condition: { test, states: 7 } },
      { ...call, opcode: 0xc4 | (code << 3), condition: { test, states: 9 } },
      { ...ret, opcode: 0xc0 | (code << 3), states: 12, condition: { test, states: 6 } },
    ]),
    { ...jump, opcode: 0xdd, condition: { test: isClear(FLAG.k), states: 7 } }, // JNK, undocumented
    { ...jump, opcode: 0xfd, condition: { test: isSet(FLAG.k), states: 7 } }, // JK, undocumented
    { ...restart(8), opcode: 0xcb, condition: { test: isSet(FLAG.overflow), states: 6 } }, // RSTV, undocumented
  ];
}

/** Whether an opcode is a conditional jump, call, return or restart: one that branch coverage asks about. */
export function isConditional(opcode: number): boolean {
  return [0xc0, 0xc2, 0xc4].includes(opcode & 0xc7) || [0xcb, 0xdd, 0xfd].includes(opcode);
}

/** With a condition or without. */
export function isReturn(opcode: number): boolean {
  return opcode === 0xc9 || (opcode & 0xc7) === 0xc0;
}

/** With a condition or without. A restart does not count. */
export function isCall(opcode: number): boolean {
  return opcode === 0xcd || (opcode & 0xc7) === 0xc4;
}
