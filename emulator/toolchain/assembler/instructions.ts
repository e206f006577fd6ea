// The 8085's instructions, and how their operands go into the opcode.

import { SourceError } from '../text/errors.js';
import { absolute, constant, type Value } from './values.js';

/** An operand that becomes bits of the opcode. */
export interface Field {
  readonly wanted: string;
  readonly registers: readonly string[];
  readonly numbers: readonly number[];
  readonly shift: number;
}

export interface Instruction {
  readonly mnemonic: string;
  readonly takesOperands: boolean;
  readonly fields: readonly Field[];
  /** The size of the operand that follows the opcode. */
  readonly immediate: 0 | 1 | 2;
  readonly opcode: (...fields: Value[]) => Value;
}

const SINGLES = ['B', 'C', 'D', 'E', 'H', 'L', 'M', 'A'];
const ZERO_TO_SEVEN = [0, 1, 2, 3, 4, 5, 6, 7];
const CONDITIONS = ['NZ', 'Z', 'NC', 'C', 'PO', 'PE', 'P', 'M'];
const HLT = 0x76;
const ON_REGISTER = ['ADD', 'ADC', 'SUB', 'SBB', 'ANA', 'XRA', 'ORA', 'CMP'];
const ON_NUMBER = ['ADI', 'ACI', 'SUI', 'SBI', 'ANI', 'XRI', 'ORI', 'CPI'];
const WITH_NUMBER: ReadonlyMap<string, string> = new Map([
  ['MOV', 'MVI'],
  ...ON_REGISTER.map((mnemonic, index) => [mnemonic, ON_NUMBER[index]] as const),
]);

export const REGISTERS: ReadonlyMap<string, Value> = new Map(
  [...SINGLES, 'SP', 'PSW'].map((register, index) => [register, { number: index < 8 ? index : 6, register }]),
);

function pairField(...registers: string[]): Field {
  const wanted = `${registers.slice(0, -1).join(', ')} or ${registers.at(-1)}`;
  return { wanted, registers, numbers: registers.map((_, index) => 2 * index), shift: 3 };
}

const SOURCE: Field = { wanted: 'A, B, C, D, E, H, L or M', registers: SINGLES, numbers: ZERO_TO_SEVEN, shift: 0 };
const DESTINATION: Field = { ...SOURCE, shift: 3 };
const PAIR = pairField('B', 'D', 'H', 'SP');
const STACKED_PAIR = pairField('B', 'D', 'H', 'PSW');
const POINTER = pairField('B', 'D');
const RESTART: Field = { wanted: 'a number from 0 to 7', registers: [], numbers: ZERO_TO_SEVEN, shift: 3 };

function fieldBits(mnemonic: string, field: Field, value: Value): number {
  const number = absolute(value, mnemonic);
  if (value.register ? field.registers.includes(value.register) : field.numbers.includes(number)) {
    return number << field.shift;
  }
  throw new SourceError(`${mnemonic} cannot take ${value.register ?? number}`, remedyFor(mnemonic, field, value));
}

/** What to do about a value that is not one of the field's registers. */
export function remedyFor(mnemonic: string, field: Field, { register, number }: Value): string {
  const twin = field === SOURCE && !register ? WITH_NUMBER.get(mnemonic) : undefined;
  if (twin) return `Did you mean ${twin}, which takes a number? Otherwise give it ${field.wanted}.`;
  const isVector = field === RESTART && number % 8 === 0 && number < 64 && !register;
  return `${isVector ? `For that address write RST ${number / 8}. ` : ''}Give it ${field.wanted}.`;
}

/** The instruction that takes a register where this one takes a number. */
export function withRegister(mnemonic: string): string | undefined {
  return [...WITH_NUMBER].find(([, twin]) => twin === mnemonic)?.[0];
}

function group(bases: Record<string, number>, fields: Field[], immediate: 0 | 1 | 2): [string, Instruction][] {
  return Object.entries(bases).map(([mnemonic, base]) => {
    const opcode = (...values: Value[]): Value => {
      const bits = fields.reduce((sum, field, index) => sum | fieldBits(mnemonic, field, values[index]), base);
      if (mnemonic === 'MOV' && bits === HLT) throw new SourceError('there is no MOV M,M', 'Move through a register.');
      return constant(bits);
    };
    return [mnemonic, { mnemonic, takesOperands: fields.length + immediate > 0, fields, immediate, opcode }];
  });
}

/** Mnemonics whose opcodes are eight apart. */
function series(first: number, mnemonics: readonly string[], prefix: string = ''): Record<string, number> {
  return Object.fromEntries(mnemonics.map((mnemonic, index) => [prefix + mnemonic, first + 8 * index]));
}

export const INSTRUCTIONS: ReadonlyMap<string, Instruction> = new Map([
  ...group({ NOP: 0x00, RIM: 0x20, SIM: 0x30, HLT, DI: 0xf3, EI: 0xfb }, [], 0),
  ...group({ RET: 0xc9, XTHL: 0xe3, PCHL: 0xe9, XCHG: 0xeb, SPHL: 0xf9 }, [], 0),
  ...group(series(0x07, ['RLC', 'RRC', 'RAL', 'RAR', 'DAA', 'CMA', 'STC', 'CMC']), [], 0),
  ...group(series(0xc0, CONDITIONS, 'R'), [], 0),
  ...group(series(0xc2, CONDITIONS, 'J'), [], 2),
  ...group(series(0xc4, CONDITIONS, 'C'), [], 2),
  ...group({ SHLD: 0x22, LHLD: 0x2a, STA: 0x32, LDA: 0x3a, JMP: 0xc3, CALL: 0xcd }, [], 2),
  ...group(series(0x80, ON_REGISTER), [SOURCE], 0),
  ...group(series(0xc6, ON_NUMBER), [], 1),
  ...group({ OUT: 0xd3, IN: 0xdb }, [], 1),
  ...group({ MOV: 0x40 }, [DESTINATION, SOURCE], 0),
  ...group({ INR: 0x04, DCR: 0x05 }, [DESTINATION], 0),
  ...group({ MVI: 0x06 }, [DESTINATION], 1),
  ...group({ LXI: 0x01 }, [PAIR], 2),
  ...group({ INX: 0x03, DAD: 0x09, DCX: 0x0b }, [PAIR], 0),
  ...group({ POP: 0xc1, PUSH: 0xc5 }, [STACKED_PAIR], 0),
  ...group({ STAX: 0x02, LDAX: 0x0a }, [POINTER], 0),
  ...group({ RST: 0xc7 }, [RESTART], 0),
]);

/** Intel's assembler does not know these, so their names are not reserved. */
export const UNDOCUMENTED: ReadonlyMap<string, Instruction> = new Map([
  ...group({ DSUB: 0x08, ARHL: 0x10, RDEL: 0x18, RSTV: 0xcb, SHLX: 0xd9, LHLX: 0xed }, [], 0),
  ...group({ LDHI: 0x28, LDSI: 0x38 }, [], 1),
  ...group({ JNK: 0xdd, JNX5: 0xdd, JNUI: 0xdd, JK: 0xfd, JX5: 0xfd, JUI: 0xfd }, [], 2),
]);
