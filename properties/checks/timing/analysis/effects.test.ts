// The analysis decodes instructions itself, so whatever it claims to know after one is held against the emulator.

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Cpu, NO_PORTS } from '../../../../emulator/cpu/index.js';
import { applyEffect } from './effects.js';
import { INTERRUPT_STATES, opcodeOf } from './opcodes.js';
import { highRegister, State } from './state.js';
import { DOCUMENTED_FLAGS, knownFlags, ORIGIN, UNKNOWN, wordAt } from './values.js';

const [CODE, VARIABLE, SPHL, LXI_SP] = [0x100, 0x9000, 0xf9, 0x31];
const MAP = { nucleusRam: 0xee00, systemStack: 0xff00, followed: new Set([VARIABLE, VARIABLE + 1]) };
const cpu = new Cpu(NO_PORTS);
const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0xff));
const bytes = (length: number) => fc.array(byte, { minLength: length, maxLength: length });
/** Registers, the stack and the variable; and for each pair whether it is known, known as it was on entry, or neither. */
const TRIALS = fc.sample(fc.tuple(bytes(8), bytes(4), bytes(2), fc.array(fc.nat(4), { minLength: 4, maxLength: 4 })), {
  seed: 1,
  numRuns: 80,
});

const registersOf = ({ a, f, bc, de, hl }: Cpu) => [bc >> 8, bc & 0xff, de >> 8, de & 0xff, hl >> 8, hl & 0xff, f, a];

function load(code: number, operand: number, [b, c, d, e, h, l, f, a]: number[]) {
  cpu.reset();
  Object.assign(cpu, { a, f, bc: (b << 8) | c, de: (d << 8) | e, hl: (h << 8) | l, sp: 0xfffc, pc: CODE, cycles: 0 });
  cpu.memory.set([code, operand & 0xff, operand >> 8], CODE);
}

/** What differs between the emulator and the analysis after one instruction. */
function disagreement(code: number, [values, stack, variable, kinds]: (typeof TRIALS)[number]) {
  const registers = values.with(6, values[6] & 0xf7);
  const state = new State(CODE, false, 'off');
  const origins = [0, 0, 0, 0];
  kinds.forEach((kind, pair) => {
    const [high, low] = [highRegister(pair), highRegister(pair) ^ 1];
    if (pair < 3 && kind === 0) [registers[high], registers[low]] = [VARIABLE >> 8, VARIABLE & 0xff];
    // A pointer that is not known is taken to reach nothing that is followed.
    if (pair < 3 && kind > 1 && [0xff, 0x90, 0x8f].includes(registers[high])) registers[high] = 0x80;
    const word = (registers[high] << 8) | registers[low];
    origins.push(word);
    state.setPair(pair, kind === 2 ? wordAt(ORIGIN.entry + pair, 0) : kind === 3 ? UNKNOWN : word);
    if (kind === 4) state.registers[low] = UNKNOWN;
  });
  state.systemStack = [...stack];
  state.variables = new Map(variable.map((value, at) => [VARIABLE + at, value]));
  const operand = code === LXI_SP ? 0xfffe : opcodeOf(code).size === 3 ? VARIABLE : stack[0];
  load(code, operand, registers);
  cpu.memory.set(stack.toReversed(), 0xfffc);
  cpu.memory.set(variable, VARIABLE);
  cpu.run(Number.POSITIVE_INFINITY, 1);
  applyEffect(state, code, operand, MAP);

  const fits = (known: number, real: number, mask = 0xff) => {
    if (known === UNKNOWN) return true;
    if (known >> 17 === ORIGIN.flags) return (real & knownFlags(known).known) === knownFlags(known).bits;
    const word = origins[known >> 17] + ((known >> 1) & 0xffff);
    return ((known <= 0xff ? known : known & 1 ? word >> 8 : word) & mask) === (real & mask);
  };
  const real = registersOf(cpu);
  if (state.registers.some((known, at) => !fits(known, real[at], at === 6 ? DOCUMENTED_FLAGS : 0xff)))
    return 'registers';
  if (state.sp !== cpu.sp) return 'SP';
  if (state.stack.some((known, at) => !fits(known, cpu.memory[0xffff - at]))) return 'stack';
  return [...state.variables].some(([address, known]) => !fits(known, cpu.memory[address])) ? 'variable' : undefined;
}

const CODES = Array.from({ length: 256 }, (_, code) => code);

it('knows nothing after an instruction that the emulator contradicts', () => {
  const wrong = CODES.filter((code) => opcodeOf(code).flow === 'next' && code !== SPHL).flatMap((code) => {
    const what = TRIALS.map((trial) => disagreement(code, trial)).find(Boolean);
    return what ? [`${code.toString(16)}: ${what}`] : [];
  });
  expect(wrong).toEqual([]);
});

it('has the T-states, the next address and the change of SP of every opcode, taken or not', () => {
  for (const code of CODES.filter((each) => each !== SPHL)) {
    for (const flags of [0, 0xf7]) {
      const { size, states, flow, vector, condition } = opcodeOf(code);
      load(code, 0x1234, [0, 0, 0, 0, 0x23, 0x45, flags, 0]);
      cpu.memory.set([0x56, 0x34], 0xfffc);
      cpu.run(Number.POSITIVE_INFINITY, 1);
      const taken = condition?.holds(flags) ?? true;
      const target = { next: CODE + size, jump: 0x1234, call: vector ?? 0x1234, indirect: 0x2345, return: 0x3456 }[
        flow
      ];
      expect([code, cpu.cycles, cpu.pc]).toEqual([
        code,
        ...(taken ? [states, target] : [condition?.states, CODE + size]),
      ]);
      if (flow !== 'next') expect(cpu.sp - 0xfffc).toBe((taken && { call: -2, return: 2 }[flow as string]) || 0);
    }
  }
  load(0, 0, new Array(8).fill(0));
  cpu.interrupts.setTrap(true);
  cpu.run(Number.POSITIVE_INFINITY, 1);
  expect(cpu.cycles).toBe(INTERRUPT_STATES);
});
