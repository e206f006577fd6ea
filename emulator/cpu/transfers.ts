// The instructions that move data. None but POP PSW changes a flag.

import {
  type Access,
  BYTE_OPERAND,
  type Instruction,
  loadWord,
  op,
  PAIRS,
  pop,
  push,
  type Register,
  registers,
  storeWord,
  WORD_OPERAND,
} from './instruction.js';
import { REAL_FLAGS } from './registers.js';

export function transfers(access: Access): Instruction[] {
  return [...byteMoves(access), ...wordMoves(access), ...stackMoves(access)];
}

function byteMoves(access: Access): Instruction[] {
  const { load, store } = access;
  const all = registers(access);
  const mov = (to: Register, from: Register): Instruction[] =>
    to.inMemory && from.inMemory
      ? [] // HLT has this code.
      : [op(0x40 | (to.code << 3) | from.code, 1, to.inMemory || from.inMemory ? 7 : 4, from.get + to.set)];
  const mvi = (to: Register): Instruction =>
    op(0x06 | (to.code << 3), 2, to.inMemory ? 10 : 7, `v = ${BYTE_OPERAND}; ${to.set}`);
  return [
    ...all.flatMap((to: Register): Instruction[] => all.flatMap((from: Register): Instruction[] => mov(to, from))),
    ...all.map(mvi),
    op(0x00, 1, 4, ''), // NOP
    op(0x02, 1, 7, store('bc', 'a')), // STAX B
    op(0x12, 1, 7, store('de', 'a')), // STAX D
    op(0x32, 3, 13, store(WORD_OPERAND, 'a')), // STA
    op(0x0a, 1, 7, load('a', 'bc')), // LDAX B
    op(0x1a, 1, 7, load('a', 'de')), // LDAX D
    op(0x3a, 3, 13, load('a', WORD_OPERAND)), // LDA
  ];
}

function wordMoves(access: Access): Instruction[] {
  const lxi = (pair: string, code: number): Instruction => ({
    ...op(0x01 | (code << 4), 3, 10, `${pair} = ${WORD_OPERAND};`),
    stack: pair === 'sp' ? 'loads' : undefined,
  });
  return [
    ...PAIRS.map(lxi),
    op(0x22, 3, 16, `r = ${WORD_OPERAND}; ${storeWord(access, 'r', 'hl')}`), // SHLD
    op(0x2a, 3, 16, `r = ${WORD_OPERAND}; ${loadWord(access, 'r')} hl = w;`), // LHLD
    op(0xeb, 1, 4, 'w = hl; hl = de; de = w;'), // XCHG
    op(0xd9, 1, 10, storeWord(access, 'de', 'hl')), // SHLX, undocumented
    op(0xed, 1, 10, `${loadWord(access, 'de')} hl = w;`), // LHLX, undocumented
    op(0x28, 2, 10, `de = (hl + ${BYTE_OPERAND}) & 0xffff;`), // LDHI, undocumented
    op(0x38, 2, 10, `de = (sp + ${BYTE_OPERAND}) & 0xffff;`), // LDSI, undocumented
  ];
}

function stackMoves(access: Access): Instruction[] {
  const pushAndPop = (code: number, word: string, unpack: string): Instruction[] => [
    { ...op(0xc5 | (code << 4), 1, 12, push(access, word)), stack: 'moves' },
    { ...op(0xc1 | (code << 4), 1, 10, pop(access) + unpack), stack: 'moves' },
  ];
  return [
    ...pushAndPop(0, 'bc', 'bc = w;'),
    ...pushAndPop(1, 'de', 'de = w;'),
    ...pushAndPop(2, 'hl', 'hl = w;'),
    ...pushAndPop(3, '((a << 8) | f)', `a = w >> 8; f = w & ${REAL_FLAGS};`),
    op(0xe3, 1, 16, `${loadWord(access, 'sp')} ${storeWord(access, 'sp', 'hl')} hl = w;`), // XTHL
    { ...op(0xf9, 1, 6, 'sp = hl;'), stack: 'loads' }, // SPHL
  ];
}
