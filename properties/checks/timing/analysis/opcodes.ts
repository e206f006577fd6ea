// What the analysis knows of each opcode. Sizes, T-states, conditions and computed values come from the emulator. Only
// the registers that an instruction reads and writes are listed here, and effects.test.ts holds them against it.

import { Cpu, FLAG, type Instruction, instructionSet, NO_PORTS } from '../../../../emulator/cpu/index.js';
import { REGISTER } from './state.js';
import { DOCUMENTED_FLAGS } from './values.js';

export interface Opcode {
  readonly size: number;
  /** T-states; for a conditional instruction, when the condition holds. */
  readonly states: number;
  readonly flow: 'next' | 'jump' | 'call' | 'return' | 'indirect';
  /** Where a restart goes. */
  readonly vector?: number;
  readonly condition?: { readonly holds: (flags: number) => boolean; readonly states: number };
}

let scratch: Cpu | undefined;
const opcodes: Opcode[] = [];
const SET: readonly Instruction[] = instructionSet();

/** Where `runAlone` puts its instruction, and where it lets HL point for one that uses M. */
const [CODE, DATA] = [0x100, 0x200];

/** Runs one instruction on the emulator, with registers by their codes and `data` as M. Changes `registers`. */
export function runAlone(opcode: number, operand: number, registers: number[], data?: number): Cpu {
  scratch ??= new Cpu(NO_PORTS);
  const cpu = scratch;
  const [b, c, d, e, h, l, f, a] = registers;
  const hl = data === undefined ? (h << 8) | l : DATA;
  cpu.reset();
  Object.assign(cpu, { a, f, bc: (b << 8) | c, de: (d << 8) | e, hl, sp: DATA, pc: CODE, cycles: 0 });
  cpu.memory.set([opcode, operand], CODE);
  cpu.memory[DATA] = data ?? 0;
  cpu.run(Number.POSITIVE_INFINITY, 1);
  const halves = [cpu.bc, cpu.de, cpu.hl].flatMap((pair: number): number[] => [pair >> 8, pair & 0xff]);
  registers.splice(0, 8, ...halves, cpu.f, cpu.a);
  return cpu;
}

/** Taking an interrupt costs what a restart does. */
export const INTERRUPT_STATES: number = opcodeOf(0xff).states;

export function opcodeOf(code: number): Opcode {
  opcodes[code] ??= describe(code);
  return opcodes[code];
}

function describe(code: number): Opcode {
  const instruction = SET.find(({ opcode }: Instruction): boolean => opcode === code);
  if (instruction === undefined) {
    const { pc, cycles } = runAlone(code, 0, new Array(8).fill(0));
    return { size: pc - CODE, states: cycles, flow: 'next' };
  }
  const { size, states, target, condition } = instruction;
  return {
    size,
    states,
    flow: flowOf(instruction),
    vector: /^\d+$/.test(target ?? '') ? Number(target) : undefined,
    condition: condition && {
      holds: new Function('f', `return ${condition.test};`) as (flags: number) => boolean,
      states: condition.states,
    },
  };
}

function flowOf({ target, stack, size }: Instruction): Opcode['flow'] {
  if (target === undefined) return 'next';
  if (stack === undefined) return size === 1 ? 'indirect' : 'jump';
  return size === 1 && target === 'w' ? 'return' : 'call';
}

/** Of an instruction that computes. Code 6 stands for M here. */
export interface Computation {
  readonly reads: readonly number[];
  readonly writes: readonly number[];
  readonly flagsRead: number;
  readonly flagsWritten: number;
}

const { B, C, D, E, H, L, A } = REGISTER;
export const M: number = 6;
const { carry: CY, halfCarry: AC } = FLAG;
const [ADC, SUB, SBB, ANA, XRA, ORA, CMP] = [1, 2, 3, 4, 5, 6, 7];

function computes(reads: number[], writes: number[], flagsRead: number, flagsWritten: number): Computation {
  return { reads, writes, flagsRead, flagsWritten };
}

const SINGLES: Readonly<Record<number, Computation>> = {
  7: computes([A], [A], 0, CY), // RLC
  15: computes([A], [A], 0, CY), // RRC
  23: computes([A], [A], CY, CY), // RAL
  31: computes([A], [A], CY, CY), // RAR
  39: computes([A], [A], CY | AC, DOCUMENTED_FLAGS), // DAA
  47: computes([A], [A], 0, 0), // CMA
  55: computes([], [], 0, CY), // STC
  63: computes([], [], CY, CY), // CMC
  8: computes([B, C, H, L], [H, L], 0, DOCUMENTED_FLAGS), // DSUB
  16: computes([H, L], [H, L], 0, CY), // ARHL
  24: computes([D, E], [D, E], CY, CY), // RDEL
};

/** Undefined for all else, and for DAD, INX and DCX, which work on words. */
export function computationOf(code: number): Computation | undefined {
  const [middle, source] = [(code >> 3) & 7, code & 7];
  if ((code & 0xc6) === 0x04) return computes([middle], [middle], 0, DOCUMENTED_FLAGS & ~CY); // INR, DCR
  const immediate = (code & 0xc7) === 0xc6;
  if (!immediate && (code & 0xc0) !== 0x80) return SINGLES[code];
  const withItself = !immediate && source === A;
  const cancels = withItself && [SUB, SBB, XRA, CMP].includes(middle);
  const keepsA = middle === CMP || (withItself && (middle === ANA || middle === ORA));
  const reads = immediate ? [A] : [A, source];
  return computes(cancels ? [] : reads, keepsA ? [] : [A], middle === ADC || middle === SBB ? CY : 0, DOCUMENTED_FLAGS);
}
