// The symbol table. The assembler makes one pass: an expression that names a symbol not yet defined is kept as a tree,
// and worked out at the end.

import { positionOf, type SourceLine } from '../linker/module.js';
import { describePosition, SourceError } from '../text/errors.js';
import { suggest } from '../text/words.js';
import { INSTRUCTIONS, REGISTERS } from './instructions.js';
import { MAX_EXPRESSION_DEPTH } from './limits.js';
import { INFIX, type Operator, PREFIX, type Value } from './values.js';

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

const DIRECTIVES: ReadonlySet<string> = new Set([
  ...['ORG', 'EQU', 'SET', 'DB', 'DW', 'DS', 'IF', 'ELSE', 'ENDIF', 'END'],
  ...['ASEG', 'CSEG', 'DSEG', 'PUBLIC', 'EXTRN', 'STKLN', 'NAME'],
  ...['MACRO', 'LOCAL', 'REPT', 'IRP', 'IRPC', 'EXITM', 'ENDM'],
]);

/** What a name means to the assembler, if that keeps it from being a symbol. */
export function reservedAs(name: string): string | undefined {
  if (PREDEFINED.has(name)) return REGISTERS.has(name) ? 'a register' : 'an address that the linker defines';
  if (INSTRUCTIONS.has(name)) return 'an instruction';
  if (DIRECTIVES.has(name)) return 'a directive';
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

  constructor(private readonly implicitExternals: boolean) {}

  define(name: string, definition: Definition): void {
    const earlier = this.definitions.get(name);
    if (earlier === undefined) refuseReserved(name);
    else if (earlier.kind !== definition.kind || earlier.kind === 'label' || earlier.kind === 'EQU') {
      const how = earlier.kind === 'EXTRN' ? 'declared external' : 'defined';
      throw new SourceError(
        `${name} is already ${how}, at ${describePosition(positionOf(earlier.source))}`,
        'Rename one of the two. A label in a macro needs LOCAL, and a value that changes needs SET each time.',
      );
    }
    this.definitions.set(name, definition);
  }

  lookUp(name: string): Expression {
    return this.definitions.get(name)?.expression ?? PREDEFINED.get(name) ?? { name };
  }

  /** Works an expression out. `neededBy` names a directive that cannot wait for the end of the source. */
  resolve(expression: Expression, neededBy?: string): Value {
    if (isValue(expression)) return expression;
    const open = new Set<string>();
    const walk = (node: Expression, depth: number): Value => {
      if (isValue(node)) return node;
      if (depth > MAX_EXPRESSION_DEPTH) throw tooDeep();
      if ('apply' in node) {
        node.result ??= node.apply(...node.operands.map((operand) => walk(operand, depth + 1)));
        return node.result;
      }
      const definition = this.definitions.get(node.name);
      if (!definition && !neededBy && this.implicitExternals) return { number: 0, target: { external: node.name } };
      if (!definition) throw this.undefinedName(node.name, neededBy);
      if (open.has(node.name)) throw new SourceError(`${node.name} is defined by itself`, 'Give it a value first.');
      open.add(node.name);
      const value = walk(definition.expression, depth + 1);
      open.delete(node.name);
      return value;
    };
    return walk(expression, 0);
  }

  private undefinedName(name: string, neededBy?: string): SourceError {
    const hint = /^[A-F][\dA-F]*H$/.test(name)
      ? `A number starts with a digit: 0${name}. `
      : suggest(name, this.definitions.keys());
    return neededBy
      ? new SourceError(`${name} is not defined yet, and ${neededBy} needs its value`, `${hint}Define it further up.`)
      : new SourceError(`${name} is not defined`, `${hint}Define it, or declare it with EXTRN.`);
  }
}

export function tooDeep(): SourceError {
  const reason = `an expression is nested deeper than the limit of ${MAX_EXPRESSION_DEPTH}`;
  return new SourceError(reason, 'Define its parts with EQU, ahead of their use.');
}
