// The operands of instructions and directives.

import { SourceError } from '../text/errors.js';
import { Expressions } from './expression.js';
import { type Field, INSTRUCTIONS, type Instruction, REGISTERS, remedyFor, withRegister } from './instructions.js';
import { combine, type Expression, isValue } from './symbols.js';
import { unexpected } from './tokens.js';
import { absolute, constant, INFIX, type Value } from './values.js';

/** In the place of a register these are pairs, whatever else they name. */
const PAIRS: ReadonlyMap<string, string> = new Map(
  Object.entries({ SP: 'SP', PSW: 'PSW', BC: 'B', DE: 'D', HL: 'H', AF: 'PSW' }),
);

export class Operands extends Expressions {
  /** An expression that `directive` needs the value of now. */
  known(directive: string): Value {
    return this.scope.symbols.resolve(this.expression(), directive);
  }

  /** The same, but it may name what is defined further down. */
  foreseen(directive: string): Value {
    const expression = this.expression();
    this.scope.whenKnown(expression, () => undefined);
    return this.scope.symbols.resolve(expression, directive, true);
  }

  extent(directive: string): number {
    return absolute(this.foreseen(directive), directive);
  }

  /** Reads the operands that are part of the instruction's first byte. */
  opcode({ mnemonic, fields, opcode }: Instruction): Expression {
    const values = fields.map((field, index) => {
      if (index > 0) this.takeComma();
      return this.field(mnemonic, field);
    });
    return combine(opcode, values);
  }

  immediate({ mnemonic, fields, immediate }: Instruction): Expression {
    if (fields.length > 0) this.takeComma();
    const { text } = this.current;
    if (immediate === 2 && INSTRUCTIONS.has(text) && !this.scope.symbols.isOwn(text) && this.standsAlone()) {
      throw new SourceError(
        `${text} is an instruction, not a value`,
        `Name a label, or for its opcode write (${text}).`,
      );
    }
    const value = this.expression();
    const twin = isValue(value) && value.register && this.depth === 0 && withRegister(mnemonic);
    if (!twin) return value;
    throw new SourceError(
      `the register ${value.register} is not a value`,
      `Did you mean ${twin}, which takes a register? Otherwise give it a number.`,
    );
  }

  nextOperand(): Expression {
    this.takeComma();
    return this.expression();
  }

  private takeComma(): void {
    if (!this.accept(',')) throw unexpected(this.current, 'a second operand after a comma');
  }

  private field(mnemonic: string, field: Field): Expression {
    const { text } = this.current;
    const pair = PAIRS.get(text);
    const isAlias = pair !== text && this.scope.symbols.definitions.has(text);
    if (pair && !isAlias && field.numbers.length < 8 && this.standsAlone()) {
      this.take();
      return REGISTERS.get(pair) as Value;
    }
    this.sawRegister = false;
    const operand = this.expression();
    // `B+1` is a register too.
    if (this.sawRegister || field.registers.length === 0) return operand;
    this.scope.whenKnown(operand, (value) => {
      const register = field.registers[field.numbers.indexOf(value.number)];
      if (value.register || value.target || !register) return;
      this.scope.warn(
        `${mnemonic} takes the number ${value.number} as the register ${register}`,
        remedyFor(mnemonic, field, value),
      );
    });
    return operand;
  }

  protected quotedOpcode(): Expression | undefined {
    const instruction = INSTRUCTIONS.get(this.current.text);
    if (!instruction || this.scope.symbols.isOwn(instruction.mnemonic)) return undefined;
    const next = this.peek();
    // In `(HLT SHL 8)` the mnemonic is a term of an expression.
    if (INFIX.has(next.text) && (next.kind === 'name' || !instruction.takesOperands)) return undefined;
    this.take();
    if (next.text === ')') return instruction.opcode(constant(0), constant(0));
    const opcode = this.opcode(instruction);
    if (instruction.immediate && this.current.text !== ')') this.immediate(instruction);
    return opcode;
  }
}
