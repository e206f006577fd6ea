// The directives that define symbols, lay down data and choose segments.

import type { Location } from '../linker/module.js';
import { SourceError } from '../text/errors.js';
import type { Assembly } from './assembly.js';
import type { Operands } from './operands.js';
import type { OwnSegment } from './output.js';
import { doubtRest } from './slips.js';
import type { Fields } from './statement.js';
import type { Expression } from './symbols.js';
import { unexpected } from './tokens.js';
import { absolute, constant, type Value } from './values.js';

export type Directive = (assembly: Assembly, fields: Fields) => void;

/** Makes a directive of a function that must read all of its operands. */
export function parsing(read: (assembly: Assembly, operands: Operands, fields: Fields) => void): Directive {
  return (assembly: Assembly, fields: Fields): void => {
    const operands = assembly.operands(fields.operands);
    read(assembly, operands, fields);
    assembly.finish(operands);
  };
}

/** The name stands before the directive, or in some assemblers after it: `.EQU NAME, 1`. */
export function definedName({ name, label, operation }: Fields, operands: Operands): string {
  const before = name ?? label;
  if (before !== undefined) return before;
  const follows = operands.current.kind === 'name' && (operation === 'MACRO' || operands.peek().text === ',');
  if (!follows) throw new SourceError(`${operation} has no name`, `Write NAME ${operation} ...`);
  const after = operands.takeName();
  operands.accept(',');
  return after;
}

export function locationOf({ number, target, part }: Value, what: string): Location {
  if (target === undefined) return { segment: 'absolute', offset: number };
  if ('segment' in target && !part) return { segment: target.segment, offset: number };
  throw new SourceError(`${what} cannot be an external, or half of an address`, 'Use a label or a number.');
}

function equate(kind: 'EQU' | 'SET'): Directive {
  return parsing((assembly, operands, fields) => {
    const name = definedName(fields, operands);
    let expression: Expression = constant(1);
    try {
      expression = operands.expression();
    } finally {
      // Also after an error, so that each use of the name is not one more.
      assembly.define(name, kind, expression);
    }
    // An undefined name is an error even if nothing uses this symbol.
    assembly.whenKnown(expression, () => undefined);
  });
}

function data(size: 1 | 2): Directive {
  return parsing((assembly, operands) => {
    const { offset } = assembly.output;
    operands.eachOperand(() => {
      const isText = size === 1 && operands.current.kind === 'string' && operands.standsAlone();
      if (isText) for (const byte of operands.takeBytes()) assembly.emit(1, constant(byte));
      else emitValue(assembly, operands, size);
    });
    assembly.output.record('data', offset, assembly.input.source);
  });
}

/** A value, or `count DUP (value)`. */
function emitValue(assembly: Assembly, operands: Operands, size: 1 | 2): void {
  const first = operands.expression();
  const repeats = operands.accept('DUP');
  const value = repeats ? operands.expression() : first;
  const count = repeats ? absolute(assembly.symbols.resolve(first, 'DUP'), 'DUP') : 1;
  for (let done = 0; done < count; done++) assembly.emit(size, value);
}

export function fill(assembly: Assembly, count: number, value: Expression): void {
  const { offset } = assembly.output;
  for (let done = 0; done < count; done++) assembly.emit(1, value);
  assembly.output.record('data', offset, assembly.input.source);
}

function reserve(assembly: Assembly, operands: Operands): void {
  const size = operands.extent('DS');
  if (operands.accept(',')) fill(assembly, size, operands.expression());
  else assembly.output.reserve(size);
}

function selectSegment(segment: OwnSegment): Directive {
  return parsing(({ output }, operands) => {
    output.segment = segment;
    if (segment === 'absolute' || operands.current.kind === 'end') return;
    if (operands.accept('PAGE')) output.align('page');
    else if (operands.accept('INPAGE')) output.align('inpage');
    else throw unexpected(operands.current, 'PAGE or INPAGE');
  });
}

function origin({ output }: Assembly, operands: Operands): void {
  if (output.isPhased) throw new SourceError('ORG stands after PHASE', 'Put DEPHASE before it.');
  const { segment, offset } = locationOf(operands.foreseen('ORG'), 'an origin');
  if (segment !== 'absolute' && segment !== output.segment) {
    throw new SourceError('ORG names an address in another segment', 'Change segments with ASEG, CSEG or DSEG first.');
  }
  output.moveTo(offset);
}

function declarePublic(assembly: Assembly, operands: Operands): void {
  operands.eachOperand(() => publish(assembly, operands.takeName()));
}

export function publish(assembly: Assembly, name: string): void {
  assembly.publics.set(name, assembly.input.source);
  assembly.whenKnown({ name }, (value) => locationOf(value, `the public symbol ${name}`));
}

function declareExternal(assembly: Assembly, operands: Operands): void {
  operands.eachOperand(() => {
    const external = operands.takeName();
    assembly.define(external, 'EXTRN', { number: 0, target: { external } });
  });
}

function nameModule(assembly: Assembly, operands: Operands): void {
  const inParentheses = operands.accept('(');
  assembly.name = operands.current.kind === 'string' ? operands.takeString().toUpperCase() : operands.takeName();
  if (inParentheses) operands.accept(')');
}

function setStackSize({ output }: Assembly, operands: Operands): void {
  output.stackSize = absolute(operands.known('STKLN'), 'STKLN');
}

function end(assembly: Assembly, operands: Operands): void {
  doubtRest(assembly);
  assembly.input.close();
  if (operands.current.kind === 'end') return;
  assembly.whenKnown(operands.expression(), (value) => {
    assembly.start = locationOf(value, 'the start address');
  });
}

/** Ours: `ASSERT condition, 'cause', 'remedy'`. The texts are a macro's message to its caller. */
function assert(assembly: Assembly, operands: Operands, fields: Fields): void {
  const condition = operands.expression();
  const reason = operands.accept(',') ? operands.takeString() : undefined;
  const remedy = operands.accept(',') ? operands.takeString() : 'Make the condition hold.';
  assembly.whenKnown(condition, (value) => {
    if (absolute(value, 'ASSERT') & 1) return;
    if (reason !== undefined) throw new CallerError(reason, remedy);
    throw new SourceError(`the assertion ${fields.operands.split(';')[0].trim()} does not hold`, remedy);
  });
}

/** A fault in how a macro was called, so that the line within the macro is of no interest. */
export class CallerError extends SourceError {}

export const DIRECTIVES: Readonly<Record<string, Directive>> = {
  EQU: equate('EQU'),
  SET: equate('SET'),
  DB: data(1),
  DW: data(2),
  DS: parsing(reserve),
  ORG: parsing(origin),
  ASEG: selectSegment('absolute'),
  CSEG: selectSegment('code'),
  DSEG: selectSegment('data'),
  PUBLIC: parsing(declarePublic),
  EXTRN: parsing(declareExternal),
  NAME: parsing(nameModule),
  STKLN: parsing(setStackSize),
  END: parsing(end),
  ASSERT: parsing(assert),
};
