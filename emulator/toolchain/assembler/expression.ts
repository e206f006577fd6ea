// Parses operands, working out at once whatever is already known.

import { SourceError } from '../text/errors.js';
import { INSTRUCTIONS, type Instruction } from './instructions.js';
import { MAX_EXPRESSION_DEPTH, type Meter } from './limits.js';
import { combine, type Expression, reservedAs, type SymbolTable, tooDeep } from './symbols.js';
import { bytesOf, numberOf, type Token, Tokens, unexpected } from './tokens.js';
import { constant, INFIX, PREFIX, TRUE, type Value } from './values.js';

const AFTER_NUL: ReadonlySet<string> = new Set([')', 'AND', 'OR', 'XOR']);

export class Operands extends Tokens {
  private depth: number = 0;

  constructor(
    text: string,
    meter: Meter,
    private readonly symbols: SymbolTable,
    /** The value of `$`. */
    private readonly here: Value,
  ) {
    super(text, meter);
  }

  /** Reads on for as long as the operators bind tighter than `floor`. */
  expression(floor: number = 0): Expression {
    if (++this.depth > MAX_EXPRESSION_DEPTH) throw tooDeep();
    let left = this.term();
    for (let next = INFIX.get(this.current.text); next && next.precedence > floor; ) {
      this.take();
      left = combine(next.apply, [left, this.expression(next.precedence)]);
      next = INFIX.get(this.current.text);
    }
    this.depth--;
    return left;
  }

  /** An expression that `directive` needs the value of now. */
  known(directive: string): Value {
    return this.symbols.resolve(this.expression(), directive);
  }

  /** Reads the operands that are part of the instruction's first byte. */
  opcode({ fields, opcode }: Instruction): Expression {
    const values = fields.map((_, index) => (index === 0 ? this.expression() : this.nextOperand()));
    return combine(opcode, values);
  }

  immediate({ fields }: Instruction): Expression {
    return fields.length === 0 ? this.expression() : this.nextOperand();
  }

  private nextOperand(): Expression {
    if (!this.accept(',')) throw unexpected(this.current, 'a second operand after a comma');
    return this.expression();
  }

  private term(): Expression {
    const token = this.take();
    const prefix = PREFIX.get(token.text);
    if (prefix) return combine(prefix.apply, [this.expression(prefix.precedence)]);
    if (token.kind === 'number') return constant(numberOf(token));
    if (token.kind === 'string') return characters(token);
    if (token.text === 'NUL') return constant(this.skipArgument() ? 0 : TRUE);
    if (token.kind === 'name') return this.symbol(token.text);
    if (token.text === '$') return this.here;
    if (token.text === '(') return this.parenthesised();
    throw unexpected(token, 'a value');
  }

  private symbol(name: string): Expression {
    const found = this.symbols.lookUp(name);
    const meaning = 'name' in found && reservedAs(name);
    if (!meaning) return found;
    const remedy = INSTRUCTIONS.has(name) ? `For its opcode write (${name}).` : 'Put a value here.';
    throw new SourceError(`${name} is ${meaning}, not a value`, remedy);
  }

  private parenthesised(): Expression {
    const instruction = INSTRUCTIONS.get(this.current.text);
    if (instruction) this.take();
    const inner = instruction ? this.opcode(instruction) : this.expression();
    if (instruction?.immediate && this.current.text !== ')') this.immediate(instruction);
    if (!this.accept(')')) throw unexpected(this.current, 'a closing parenthesis');
    return inner;
  }

  /** Passes over the macro argument that NUL tests, which need not be an expression. False if it is empty. */
  private skipArgument(): boolean {
    const grouped = this.current.text === '<';
    const [opener, closer] = grouped ? '<>' : '()';
    let skipped = '';
    let open = 0;
    while (this.current.kind !== 'end' && (open > 0 || !this.endsArgument(grouped, skipped))) {
      const { text } = this.take();
      if (text === opener) open++;
      if (text === closer) open--;
      skipped += text;
    }
    return !['', '<>', "''"].includes(skipped);
  }

  private endsArgument(grouped: boolean, skipped: string): boolean {
    if (grouped) return skipped !== '';
    const { text } = this.current;
    return AFTER_NUL.has(text) || (text === ',' && (this.inList || skipped === ''));
  }
}

function characters(token: Token): Value {
  const bytes = bytesOf(token);
  if (bytes.length <= 2) return constant(bytes.reduce((value, byte) => (value << 8) | byte, 0));
  throw new SourceError(`${token.text} is too long for a value`, 'Use one or two characters, or put it in a DB.');
}
