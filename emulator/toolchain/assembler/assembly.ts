// The state of one source being assembled.

import { type Location, type Note, positionOf, type SourceLine } from '../linker/module.js';
import { describePosition, SourceError } from '../text/errors.js';
import type { Scope } from './expression.js';
import type { Foresight } from './foresight.js';
import type { Input, Line } from './input.js';
import { MAX_TOKENS, Meter } from './limits.js';
import { Operands } from './operands.js';
import { Output } from './output.js';
import { Problems } from './problems.js';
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
  /** Whether this branch or an earlier one was taken. */
  held: boolean;
  inElse: boolean;
}

export class Assembly implements Scope {
  readonly problems: Problems = new Problems();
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
  /** How many lines have been read. */
  order: number = 0;
  /** The next statement, if the line holds another. */
  restOfLine?: string;
  hasCodeInColumn1: boolean = false;
  private readonly postponed: { source: SourceLine; order: number; work: () => void }[] = [];

  constructor(
    readonly input: Input,
    implicitExternals: boolean,
    readonly foresight: Foresight,
  ) {
    this.symbols = new SymbolTable(implicitExternals, foresight);
  }

  get skipping(): boolean {
    const innermost = this.conditionals.at(-1);
    return innermost !== undefined && !(innermost.reached && innermost.holds);
  }

  operands(text: string): Operands {
    return new Operands(text, this, this.output.here());
  }

  finish(operands: Operands): void {
    this.restOfLine = operands.finish();
    if (operands.current.text === '!') this.foresight.usesExclamation = true;
  }

  warn(reason: string, remedy: string, oncePerSource: boolean = false): void {
    const { source } = this.input;
    const key = oncePerSource ? reason : `${describePosition(positionOf(source))} ${remedy}`;
    this.problems.addWarning(reason, remedy, source, this.order, key);
  }

  /** Keeps a `SourceError` for the report, and throws any other. */
  refuse(error: unknown): void {
    if (!(error instanceof SourceError)) throw error;
    this.problems.addError(error, this.input.source, this.order);
  }

  atEnd(work: () => void): void {
    this.postponed.push({ source: this.input.source, order: this.order, work });
  }

  define(name: string, kind: Definition['kind'], expression: Expression): void {
    this.symbols.define(name, { kind, expression, source: this.input.source });
  }

  /** Hands over the value now if it is known, else at the end of the source. */
  whenKnown(expression: Expression, use: (value: Value) => void): void {
    if (isValue(expression)) use(expression);
    else this.atEnd((): void => use(this.symbols.resolve(expression)));
  }

  emit(size: 1 | 2, expression: Expression): void {
    const slot = this.output.append(size);
    this.whenKnown(expression, (value) => {
      this.output.fill(slot, value);
      if (value.isTruth)
        this.warn('true is stored as all ones, but as 1 in some assemblers', 'For 1, write (...) AND 1.');
      const external = value.target && 'external' in value.target ? value.target.external : undefined;
      if (external && !this.externals.has(external)) this.externals.set(external, this.input.source);
    });
  }

  /** Goes back to each postponed statement, so that an error names its line. */
  doPostponed(): void {
    for (const { source, order, work } of this.postponed) {
      if (this.problems.tooMany) return;
      this.input.source = source;
      this.order = order;
      try {
        work();
      } catch (error) {
        this.refuse(error);
      }
    }
  }
}
