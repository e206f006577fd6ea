// Our 8085 and the benchmark's baseline were written apart, so each is a check on the other.

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Cpu, NO_PORTS, REAL_FLAGS } from '../emulator/cpu/index.js';
import { step } from '../emulator/cpu/test-support.js';
import { PlainCpu } from './emulator/plain-cpu.js';
import { instructionOf } from './emulator/plain-opcodes.js';
import { withExerciser } from './emulator/program.js';

const ours = new Cpu(NO_PORTS);
const plain = new PlainCpu();

/** Runs the same bytes on both from the same registers, and gives the two outcomes if they differ. */
function difference(code: number[], [psw, bc, de, hl, sp, pc]: number[]) {
  Object.assign(ours, { a: psw >> 8, f: psw & REAL_FLAGS, bc, de, hl, sp, pc, cycles: 0, halted: false });
  Object.assign(plain, { a: psw >> 8, f: psw, sp, pc, cycles: 0 });
  for (const [pair, value] of [bc, de, hl].entries()) plain.setPair(pair, value);
  for (const [at, byte] of code.entries()) ours.memory[(pc + at) & 0xffff] = plain.memory[(pc + at) & 0xffff] = byte;
  step(ours);
  plain.step();
  const got = [ours.a, ours.f, ours.bc, ours.de, ours.hl, ours.sp, ours.pc, ours.cycles];
  const expected = [plain.a, plain.f, plain.pair(0), plain.pair(1), plain.pair(2), plain.sp, plain.pc, plain.cycles];
  return got.every((value, at) => value === expected[at]) ? undefined : { code, psw, got, expected };
}

describe('our 8085 and the plain one agree', () => {
  it('on every documented instruction, from random and edge states', () => {
    const word = fc.oneof(fc.nat(0xffff), fc.constantFrom(0, 1, 0xff, 0x7fff, 0x8000, 0xfffe, 0xffff));
    const states = fc.sample(fc.array(word, { minLength: 7, maxLength: 7 }), { seed: 8085, numRuns: 150 });
    plain.memory.set(plain.memory.map((_, at) => at * 37 + (at >> 8)));
    ours.memory.set(plain.memory);
    const opcodes = Array.from({ length: 256 }, (_, opcode) => opcode).filter(instructionOf);
    expect(opcodes).toHaveLength(256 - 10 - 6);
    for (const opcode of opcodes) {
      const differences = states.map(([operand, ...rest]) => difference([opcode, operand & 0xff, operand >> 8], rest));
      expect(differences.find(Boolean)).toBeUndefined();
      expect(Buffer.compare(ours.memory, plain.memory), `memory after opcode ${opcode}`).toBe(0);
    }
  });

  it('on arithmetic, for every value of A with either carry and half carry', () => {
    const immediates = [0xc6, 0xce, 0xd6, 0xde, 0xe6, 0xee, 0xf6, 0xfe].flatMap((opcode) =>
      [0, 1, 0x0f, 0x10, 0x7f, 0x80, 0xa5, 0xff].map((operand) => [opcode, operand]),
    );
    const words = Array.from({ length: 256 }, (_, a) => [0x00, 0x01, 0x10, 0x11].map((f) => (a << 8) | f)).flat();
    for (const code of [...immediates, [0x27], [0x3c], [0x3d], [0x07], [0x0f], [0x17], [0x1f]]) {
      expect(words.map((psw) => difference(code, [psw, 0, 0, 0, 0, 0])).find(Boolean)).toBeUndefined();
    }
  });

  it('on the exerciser', () => {
    const [fast, slow] = [withExerciser(new Cpu(NO_PORTS)), withExerciser(new PlainCpu())];
    expect(fast.run()).toBe('halt');
    while (!slow.halted) slow.step();
    expect([fast.instructions, fast.cycles]).toEqual([slow.instructions, slow.cycles]);
    expect(Buffer.compare(fast.memory, slow.memory)).toBe(0);
  });
});
