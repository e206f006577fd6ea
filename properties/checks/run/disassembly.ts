// Instructions as text, from the assembler's own table.

import { hex } from '../../../emulator/cpu/index.js';
import {
  type Field,
  INSTRUCTIONS,
  REGISTERS,
  UNDOCUMENTED,
} from '../../../emulator/toolchain/assembler/instructions.js';
import { constant, type Value } from '../../../emulator/toolchain/assembler/values.js';
import type { Program } from './program.js';

interface Form {
  readonly mnemonic: string;
  readonly operands: readonly string[];
  readonly immediate: number;
}

let forms: Form[] | undefined;

/** All that an opcode says of its instruction. */
export function formOf(opcode: number): Form {
  forms ??= allForms();
  return forms[opcode];
}

function allForms(): Form[] {
  const all: Form[] = [];
  const valueFor = (operand: string): Value => REGISTERS.get(operand) ?? constant(Number(operand));
  for (const { mnemonic, fields, immediate, opcode } of [...INSTRUCTIONS.values(), ...UNDOCUMENTED.values()]) {
    for (const operands of choices(fields)) {
      if (operands.join() !== 'M,M')
        all[opcode(...operands.map(valueFor)).number] ??= { mnemonic, operands, immediate };
    }
  }
  return all;
}

function choices([first, ...rest]: readonly Field[]): string[][] {
  if (first === undefined) return [[]];
  const own = first.registers.length > 0 ? first.registers : first.numbers.map(String);
  return own.flatMap((operand: string) => choices(rest).map((others: string[]) => [operand, ...others]));
}

export function disassemble(memory: Uint8Array, address: number, program?: Program): string {
  const { mnemonic, operands, immediate } = formOf(memory[address]);
  const low = memory[(address + 1) & 0xffff];
  const word = low | (memory[(address + 2) & 0xffff] << 8);
  // A small operand of LXI is far more often a number than an address.
  const label = immediate === 2 && (mnemonic !== 'LXI' || word > 0xff) ? program?.labelAt(word) : undefined;
  const last = immediate === 0 ? [] : [label ?? (immediate === 1 ? hex(low, 2) : hex(word))];
  return `${mnemonic} ${[...operands, ...last].join(',')}`.trimEnd();
}
