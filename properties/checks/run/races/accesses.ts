// Which bytes an instruction is about to read or write.

import type { Cpu } from '../../../../emulator/cpu/index.js';
import { lineAt } from '../../../../emulator/toolchain/linker/image.js';
import { formOf } from '../disassembly.js';
import type { Program } from '../program.js';

export interface Reach {
  readonly address: (cpu: Cpu) => number;
  readonly size: number;
  readonly write: boolean;
}

const direct = (cpu: Cpu): number => cpu.word(cpu.pc + 1);
const atHl = ({ hl }: Cpu): number => hl;
const atDe = ({ de }: Cpu): number => de;
const atSp = ({ sp }: Cpu): number => sp;
const belowSp = ({ sp }: Cpu): number => (sp - 2) & 0xffff;

/** Stacks count too, as a task may hand another the address of a local variable, and then reuse the place too soon. */
const WORDS: Readonly<Record<string, readonly [Reach['address'], write: boolean]>> = {
  LHLD: [direct, false],
  SHLD: [direct, true],
  LHLX: [atDe, false],
  SHLX: [atDe, true],
  POP: [atSp, false],
  XTHL: [atSp, true],
  PUSH: [belowSp, true],
  CALL: [belowSp, true],
};

/** An instruction that both reads and writes a byte counts as a write. */
export function reachOf(opcode: number): Reach | undefined {
  const { mnemonic, operands } = formOf(opcode);
  if (mnemonic in WORDS) return { address: WORDS[mnemonic][0], size: 2, write: WORDS[mnemonic][1] };
  const byte = (address: Reach['address'], write: boolean): Reach => ({ address, size: 1, write });
  if (mnemonic === 'LDA' || mnemonic === 'STA') return byte(direct, mnemonic === 'STA');
  if (mnemonic === 'LDAX' || mnemonic === 'STAX') {
    return byte(operands[0] === 'B' ? ({ bc }: Cpu): number => bc : atDe, mnemonic === 'STAX');
  }
  if (!operands.includes('M')) return undefined;
  return byte(atHl, operands[0] === 'M' && ['MOV', 'MVI', 'INR', 'DCR'].includes(mnemonic));
}

const LHLD: number = 0x2a;

/**
 * PL/M gets a byte with LHLD, and ignores its neighbour. Where it does mean a word, a race shows on the low byte as well.
 * In assembly the neighbour is left out if the next instructions plainly drop it.
 */
export function loadsOneByte({ memory }: Cpu, pc: number, program: Program): boolean {
  if (memory[pc] !== LHLD) return false;
  if (lineAt(program.description.lines, pc)?.kind !== 'code') return true;
  const [next, then] = [formOf(memory[(pc + 3) & 0xffff]), formOf(memory[(pc + 4) & 0xffff])];
  if (next.mnemonic === 'MVI') return next.operands[0] === 'H';
  const neighbour = (memory[pc + 1] | (memory[pc + 2] << 8)) + 1;
  const takesLow = next.mnemonic === 'MOV' && next.operands[1] === 'L';
  const takesHigh = then.operands.at(-1) === 'H' && !['LXI', 'MVI', 'POP'].includes(then.mnemonic);
  return takesLow && !takesHigh && program.labelAt(neighbour) !== undefined;
}
