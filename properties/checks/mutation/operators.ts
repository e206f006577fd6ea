// The small slips that are made in each instruction.

import type { Operator } from './result.js';

export interface Slip {
  readonly operator: Operator;
  /** Tells it from the other slips of the same instruction. */
  readonly name: string;
  /** Absent if the instruction is dropped. */
  readonly instruction?: string;
}

type Table<Value> = Readonly<Record<string, Value | undefined>>;

const OPPOSITE: Table<string> = { Z: 'NZ', NZ: 'Z', C: 'NC', NC: 'C', M: 'P', P: 'M', PE: 'PO', PO: 'PE' };

const OTHER_OPERATION: Table<string> = {
  ...bothWays('INR', 'DCR'),
  ...bothWays('INX', 'DCX'),
  ...bothWays('ADD', 'SUB'),
  ...bothWays('ADI', 'SUI'),
  ...bothWays('ORA', 'XRA'),
  ...bothWays('EI', 'DI'),
  ...bothWays('LDA', 'STA'),
  ...bothWays('LDAX', 'STAX'),
  ...bothWays('LHLD', 'SHLD'),
  ADC: 'ADD',
  SBB: 'SUB',
  ANA: 'ORA',
  ANI: 'ORI',
};

/** The first that is not the other operand is taken, as `MOV B,B` would only repeat the dropping of the instruction. */
const OTHER_REGISTERS: Table<string> = { A: 'BC', B: 'CD', C: 'BE', D: 'EB', E: 'DC', H: 'LD', L: 'HE', M: 'LH' };
const OTHER_PAIR: Table<string> = { B: 'D', D: 'B', H: 'D', SP: 'H', PSW: 'H' };

const TAKES_PAIR: RegExp = /^(LXI|INX|DCX|DAD|PUSH|POP|LDAX|STAX)$/;
/** The last operand of these is a number, or the address of data. */
const TAKES_CONSTANT: RegExp = /^(MVI|LXI|ADI|ACI|SUI|SBI|ANI|XRI|ORI|CPI|LDA|STA|LHLD|SHLD|IN|OUT)$/;

/** `instruction` has no comment and single spaces. */
export function slipsOf(instruction: string): Slip[] {
  const [mnemonic] = instruction.split(' ');
  const operands = instruction.slice(mnemonic.length);
  const slip = (operator: Operator, changed: string | undefined): Slip[] =>
    changed === undefined ? [] : [{ operator, name: operator, instruction: changed + operands }];
  const offBy = (name: string, by: string): Slip => ({ operator: 'constant', name, instruction: instruction + by });
  return [
    { operator: 'drop', name: 'drop' },
    ...slip('condition', flipped(mnemonic)),
    ...slip('operation', OTHER_OPERATION[mnemonic]),
    ...withOtherRegisters(mnemonic, operands.trim().split(',')),
    ...(TAKES_CONSTANT.test(mnemonic) ? [offBy('plus', ' + 1'), offBy('minus', ' - 1')] : []),
  ];
}

function flipped(mnemonic: string): string | undefined {
  const opposite = /^[JCR]/.test(mnemonic) ? OPPOSITE[mnemonic.slice(1)] : undefined;
  return opposite && mnemonic[0] + opposite;
}

function withOtherRegisters(mnemonic: string, operands: readonly string[]): Slip[] {
  return operands.flatMap((operand: string, index: number): Slip[] => {
    const other = TAKES_PAIR.test(mnemonic)
      ? OTHER_PAIR[operand]
      : [...(OTHER_REGISTERS[operand] ?? '')].find((register: string): boolean => !operands.includes(register));
    if (other === undefined) return [];
    const name = mnemonic === 'MOV' ? ['target', 'source'][index] : 'register';
    return [{ operator: 'register', name, instruction: `${mnemonic} ${operands.with(index, other).join(',')}` }];
  });
}

function bothWays(one: string, other: string): Table<string> {
  return { [one]: other, [other]: one };
}
