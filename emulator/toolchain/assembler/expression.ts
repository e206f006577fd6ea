// Parses expressions, working out at once whatever is already known.

import { SourceError } from '../text/errors.js';
import { formatAddress } from '../text/words.js';
import { agree, GRAMMAR, type Grammar, RIVALS } from './c-operators.js';
import { INSTRUCTIONS } from './instructions.js';
import { MAX_EXPRESSION_DEPTH, type Meter } from './limits.js';
import { escapedByte, readString } from './strings.js';
import { combine, type Expression, reservedAs, type SymbolTable, tooDeep } from './symbols.js';
import { numberOf, type Token, Tokens, unexpected } from './tokens.js';
import { constant, INFIX, type Operator, PREFIX, TRUE, type Value } from './values.js';

/** What operands need of the assembly. */
export interface Scope {
  readonly symbols: SymbolTable;
  readonly tokensRead: Meter;
  warn(reason: string, remedy: string, oncePerSource?: boolean): void;
  whenKnown(expression: Expression, use: (value: Value) => void): void;
}

const AFTER_NUL: ReadonlySet<string> = new Set([')', 'AND', 'OR', 'XOR']);
const HALVES: ReadonlyMap<string, string> = new Map(Object.entries({ HI: 'HIGH', LO: 'LOW' }));

export abstract class Expressions extends Tokens {
  /** Whether an operator was read that Intel's assembler does not know. */
  usedC: boolean = false;
  protected depth: number = 0;
  private grammar: Grammar = GRAMMAR;
  protected sawRegister: boolean = false;

  constructor(
    text: string,
    protected readonly scope: Scope,
    /** The value of `$`. */
    private readonly here: Value,
  ) {
    super(text, scope.tokensRead);
  }

  expression(): Expression {
    const start = this.place;
    const ours = this.operation(0);
    if (!this.usedC || this.depth > 0) return ours;
    const end = this.place;
    for (const rival of RIVALS) {
      this.place = start;
      this.grammar = rival;
      const theirs = unlessRefused(() => this.operation(0));
      this.depth = 0;
      if (theirs) this.scope.whenKnown(ours, (value) => this.compare(value, theirs));
    }
    this.grammar = GRAMMAR;
    this.place = end;
    return ours;
  }

  /** Reads the `MOV A,B` of `(MOV A,B)`, if an instruction follows. */
  protected abstract quotedOpcode(): Expression | undefined;

  takeBytes(): number[] {
    if (this.current.kind !== 'string') throw unexpected(this.current, 'a string');
    const { bytes, escapes } = readString(this.take());
    if (escapes === 'kept') {
      this.scope.warn(
        'in single quotes a backslash is stored as it is',
        'For a control character write its number, such as 0AH.',
      );
    } else if (escapes === 'replaced') {
      const remedy = 'Some assemblers store it as it is. If that is meant, use single quotes.';
      this.scope.warn('in double quotes, here and below, a backslash starts an escape as in C', remedy, true);
    }
    return bytes;
  }

  private compare(ours: Value, rival: Expression): void {
    const theirs = unlessRefused(() => this.scope.symbols.resolve(rival));
    if (!theirs || agree(ours, theirs)) return;
    const [here, elsewhere] = [ours, theirs].map(({ number }) => formatAddress(number));
    const remedy =
      "They differ in the order of C's operators, in ^ and in true. Add parentheses, or use Intel's words.";
    this.scope.warn(`the expression is ${here} here, but ${elsewhere} in some assemblers`, remedy);
  }

  /** Reads on for as long as the operators bind tighter than `floor`. */
  private operation(floor: number): Expression {
    if (++this.depth > MAX_EXPRESSION_DEPTH) throw tooDeep();
    const { infix } = this.grammar;
    let left = this.term();
    for (let next = infix.get(this.current.text); next && next.precedence > floor; ) {
      if (!INFIX.has(this.take().text)) this.usedC = true;
      left = combine(next.apply, [left, this.operation(next.precedence)]);
      next = infix.get(this.current.text);
    }
    this.depth--;
    return left;
  }

  private term(): Expression {
    if (this.current.kind === 'string') return this.characters();
    const token = this.take();
    const { kind, text } = token;
    const prefix = this.prefix(token);
    if (prefix) return combine(prefix.apply, [this.operation(prefix.precedence)]);
    if (kind === 'number') return constant(numberOf(token));
    if (text === 'NUL' && !this.scope.symbols.isOwn(text)) return constant(this.skipArgument() ? 0 : TRUE);
    if (kind === 'name') return this.symbol(text);
    if (text === '$' || text === '*' || text === '.') return this.here;
    if (text === '%' && this.current.kind === 'number')
      return constant(numberOf({ kind, text: `%${this.take().text}` }));
    if (text === '(') return this.parenthesised();
    throw unexpected(token, 'a value');
  }

  private prefix({ kind, text }: Token): Operator | undefined {
    const prefix = this.grammar.prefix.get(text);
    if (!prefix) return this.current.text === '(' ? PREFIX.get(HALVES.get(text) ?? '') : undefined;
    if (!PREFIX.has(text)) this.usedC = true;
    // A source's own HIGH or LOW is an operator only before a value.
    const beforeValue = this.current.text === '(' || !['mark', 'end'].includes(this.current.kind);
    return kind === 'name' && this.scope.symbols.isOwn(text) && !beforeValue ? undefined : prefix;
  }

  private symbol(name: string): Expression {
    const { symbols } = this.scope;
    const found = symbols.lookUp(name);
    if ('register' in found) this.sawRegister = true;
    const meaning = 'name' in found && !symbols.isOwn(name) && reservedAs(name);
    if (!meaning) return found;
    const instruction = INSTRUCTIONS.get(name);
    if (!instruction) throw new SourceError(`${name} is ${meaning}, not a value`, 'Put a value here.');
    this.scope.warn(`${name} is an instruction, so its opcode is taken`, `If that is meant, write (${name}).`);
    return instruction.opcode(constant(0), constant(0));
  }

  private parenthesised(): Expression {
    const inner = this.quotedOpcode() ?? this.operation(0);
    if (!this.accept(')')) throw unexpected(this.current, 'a closing parenthesis');
    return inner;
  }

  private characters(): Value {
    const { text } = this.current;
    const escaped = text[0] === "'" ? escapedByte(text.slice(1, -1)) : undefined;
    const bytes = escaped === undefined ? this.takeBytes() : readString(this.take()).bytes;
    if (bytes.length <= 2) return { number: bytes.reduce((value, byte) => (value << 8) | byte, 0), escaped };
    if (escaped !== undefined) return constant(escaped);
    throw new SourceError(`${text} is too long for a value`, 'Use one or two characters, or put it alone in a DB.');
  }

  /** Passes over the macro argument that NUL tests, which need not be an expression. False if it is empty. */
  private skipArgument(): boolean {
    const grouped = this.current.text[0] === '<';
    const [opener, closer] = grouped ? '<>' : '()';
    let skipped = '';
    let open = 0;
    while (this.current.kind !== 'end' && (open > 0 || !this.endsArgument(grouped, skipped))) {
      const { kind, text } = this.take();
      if (kind === 'mark') open += text.split(opener).length - text.split(closer).length;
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

export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}
