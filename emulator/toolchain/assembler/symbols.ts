// The symbol table. An expression that names a symbol not yet defined is kept as a tree, and worked out at the end.

import { positionOf, type SourceLine } from '../linker/module.js';
import { describePosition, SourceError } from '../text/errors.js';
import { suggest } from '../text/words.js';
import type { Foresight } from './foresight.js';
import { INSTRUCTIONS, REGISTERS } from './instructions.js';
import { MAX_EXPRESSION_DEPTH } from './limits.js';
import { INFIX, type Operator, PREFIX, type Value } from './values.js';
import { INTEL_DIRECTIVES } from './vocabulary.js';

interface Operation {
  readonly apply: Operator['apply'];
  readonly operands: readonly Expression[];
  result?: Value;
}

export type Expression = Value | { readonly name: string } | Operation;

export interface Definition {
  readonly kind: 'label' | 'EQU' | 'SET' | 'EXTRN';
  readonly expression: Expression;
  readonly source: SourceLine;
}

const PREDEFINED: ReadonlyMap<string, Value> = new Map([
  ...REGISTERS,
  ['STACK', { number: 0, target: { segment: 'stack' } }],
  ['MEMORY', { number: 0, target: { segment: 'memory' } }],
]);

/** What a name means to the assembler, unless a source defines it for itself. */
export function reservedAs(name: string): string | undefined {
  if (PREDEFINED.has(name)) return REGISTERS.has(name) ? 'a register' : 'an address that the linker defines';
  if (INSTRUCTIONS.has(name)) return 'an instruction';
  if (INTEL_DIRECTIVES.has(name)) return 'a directive';
  return INFIX.has(name) || PREFIX.has(name) || name === 'NUL' ? 'an operator' : undefined;
}

export function refuseReserved(name: string): void {
  const meaning = reservedAs(name);
  if (meaning) throw new SourceError(`${name} cannot be a symbol: it is ${meaning}`, 'Choose another name.');
}

export function isValue(expression: Expression): expression is Value {
  return 'number' in expression;
}

export function combine(apply: Operator['apply'], operands: readonly Expression[]): Expression {
  return operands.every(isValue) ? apply(...operands) : { apply, operands };
}

export class SymbolTable {
  readonly definitions: Map<string, Definition> = new Map();
  readonly used: Set<string> = new Set();
  /** Names that another assembler knows, and that a source may still define for itself. */
  readonly defaults: Map<string, Value> = new Map();

  constructor(
    private readonly implicitExternals: boolean,
    private readonly foresight: Foresight,
  ) {}

  define(name: string, definition: Definition): void {
    const earlier = this.definitions.get(name);
    if (earlier === undefined) {
      // Sources for assemblers that know no registers start with `B EQU 0`.
      if (definition.kind !== 'label' && isSameNumber(REGISTERS.get(name), definition.expression) && name.length === 1)
        return;
      if (name.length === 1) refuseReserved(name);
      if (reservedAs(name) || this.defaults.has(name)) this.foresight.ownNames.add(name);
    } else if (
      earlier.kind === 'EQU' &&
      definition.kind === 'EQU' &&
      isSameNumber(earlier.expression, definition.expression)
    )
      return;
    else if (earlier.kind !== definition.kind || earlier.kind === 'label' || earlier.kind === 'EQU') {
      const how = earlier.kind === 'EXTRN' ? 'declared external' : 'defined';
      throw new SourceError(
        `${name} is already ${how}, at ${describePosition(positionOf(earlier.source))}`,
        'Rename one of the two. A label in a macro needs LOCAL, and a value that changes needs SET each time.',
      );
    }
    this.definitions.set(name, definition);
  }

  isOwn(name: string): boolean {
    return this.foresight.ownNames.has(name);
  }

  lookUp(name: string): Expression {
    this.used.add(name);
    return (
      this.definitions.get(name)?.expression ??
      (this.isOwn(name) ? undefined : (PREDEFINED.get(name) ?? this.defaults.get(name))) ?? { name }
    );
  }

  /**
   * Works an expression out. `neededBy` names a directive that cannot wait for the end of the source; if it
   * `mayAssume`, a later pass will put right what it assumes.
   */
  resolve(expression: Expression, neededBy?: string, mayAssume: boolean = false): Value {
    if (isValue(expression)) return expression;
    const open = new Set<string>();
    // What rests on an assumption must not outlast this call.
    const assumed = mayAssume ? new Map<Operation, Value>() : undefined;
    const walk = (node: Expression, depth: number): Value => {
      if (isValue(node)) return node;
      if (depth > MAX_EXPRESSION_DEPTH) throw tooDeep();
      if ('apply' in node) {
        const known = node.result ?? assumed?.get(node);
        if (known) return known;
        const result = node.apply(...node.operands.map((operand) => walk(operand, depth + 1)));
        if (assumed) assumed.set(node, result);
        else node.result = result;
        return result;
      }
      const definition = this.definitions.get(node.name);
      if (!definition && !neededBy && this.implicitExternals) return { number: 0, target: { external: node.name } };
      if (!definition && mayAssume) return this.assume(node.name, neededBy);
      if (!definition) throw this.undefinedName(node.name, neededBy);
      if (open.has(node.name)) throw new SourceError(`${node.name} is defined by itself`, 'Give it a value first.');
      open.add(node.name);
      const value = walk(definition.expression, depth + 1);
      open.delete(node.name);
      return value;
    };
    return walk(expression, 0);
  }

  private assume(name: string, neededBy?: string): Value {
    if (!this.foresight.unsettled.has(name)) return this.foresight.assume(name);
    throw new SourceError(`${name} depends on the ${neededBy} that needs its value`, 'Define it further up.');
  }

  private undefinedName(name: string, neededBy?: string): SourceError {
    const hint = /^[A-F][\dA-F]*H$/.test(name)
      ? `A number starts with a digit: 0${name}. `
      : /^(BC|DE|HL|AF|I[XY])$/.test(name)
        ? 'A register pair is no value. '
        : suggest(name, this.definitions.keys());
    return neededBy
      ? new SourceError(`${name} is not defined yet, and ${neededBy} needs its value`, `${hint}Define it further up.`)
      : new SourceError(`${name} is not defined`, `${hint}Define it, or declare it with EXTRN.`);
  }
}

function isSameNumber(a: Expression | undefined, b: Expression): boolean {
  return a !== undefined && isValue(a) && isValue(b) && !a.target && !b.target && a.number === b.number;
}

export function tooDeep(): SourceError {
  const reason = `an expression is nested deeper than the limit of ${MAX_EXPRESSION_DEPTH}`;
  return new SourceError(reason, 'Define its parts with EQU, ahead of their use.');
}
