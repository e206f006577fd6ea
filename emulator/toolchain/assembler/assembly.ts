// The state of one source being assembled.

import type { Location, Note, SourceLine } from '../linker/module.js';
import { Operands } from './expression.js';
import type { Input, Line } from './input.js';
import { MAX_TOKENS, Meter } from './limits.js';
import { Output } from './output.js';
import { type Definition, type Expression, isValue, SymbolTable } from './symbols.js';
import type { Value } from './values.js';

export interface Macro {
  readonly parameters: readonly string[];
  readonly body: readonly Line[];
}

interface Conditional {
  readonly source: SourceLine;
  /** Whether the lines around the IF are assembled. */
  readonly reached: boolean;
  holds: boolean;
  inElse: boolean;
}

export class Assembly {
  readonly symbols: SymbolTable;
  readonly output: Output = new Output();
  readonly macros: Map<string, Macro> = new Map();
  readonly conditionals: Conditional[] = [];
  readonly publics: Map<string, SourceLine> = new Map();
  /** The first use of each external. */
  readonly externals: Map<string, SourceLine> = new Map();
  readonly notes: Note[] = [];
  readonly tokensRead: Meter = new Meter(MAX_TOKENS, 'tokens');
  name?: string;
  start?: Location;
  localsMade: number = 0;
  private readonly postponed: { source: SourceLine; work: () => void }[] = [];

  constructor(
    readonly input: Input,
    implicitExternals: boolean,
  ) {
    this.symbols = new SymbolTable(implicitExternals);
  }

  get skipping(): boolean {
    const innermost = this.conditionals.at(-1);
    return innermost !== undefined && !(innermost.reached && innermost.holds);
  }

  operands(text: string): Operands {
    return new Operands(text, this.tokensRead, this.symbols, this.output.here());
  }

  define(name: string, kind: Definition['kind'], expression: Expression): void {
    this.symbols.define(name, { kind, expression, source: this.input.source });
  }

  /** Hands over the value now if it is known, else at the end of the source. */
  whenKnown(expression: Expression, use: (value: Value) => void): void {
    if (isValue(expression)) use(expression);
    else this.postponed.push({ source: this.input.source, work: (): void => use(this.symbols.resolve(expression)) });
  }

  emit(size: 1 | 2, expression: Expression): void {
    const slot = this.output.append(size);
    this.whenKnown(expression, (value) => {
      this.output.fill(slot, value);
      const external = value.target && 'external' in value.target ? value.target.external : undefined;
      if (external && !this.externals.has(external)) this.externals.set(external, this.input.source);
    });
  }

  /** Goes back to each postponed statement, so that an error names its line. */
  doPostponed(): void {
    for (const { source, work } of this.postponed) {
      this.input.source = source;
      work();
    }
  }
}
