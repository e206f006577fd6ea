// The directives that define symbols, lay down data and choose segments.

import type { Location } from '../linker/module.js';
import { SourceError } from '../text/errors.js';
import type { Assembly } from './assembly.js';
import type { Operands } from './expression.js';
import type { OwnSegment } from './output.js';
import { bytesOf, type Fields, unexpected } from './tokens.js';
import { absolute, constant, type Value } from './values.js';

export type Directive = (assembly: Assembly, fields: Fields) => void;

/** Makes a directive of a function that must read all of its operands. */
export function parsing(read: (assembly: Assembly, operands: Operands, fields: Fields) => void): Directive {
  return (assembly: Assembly, fields: Fields): void => {
    const operands = assembly.operands(fields.operands);
    read(assembly, operands, fields);
    operands.finish();
  };
}

export function definedName({ name, label, operation }: Fields): string {
  const defined = name ?? label;
  if (defined === undefined) throw new SourceError(`${operation} has no name`, `Write NAME ${operation} ...`);
  return defined;
}

export function locationOf({ number, target, part }: Value, what: string): Location {
  if (target === undefined) return { segment: 'absolute', offset: number };
  if ('segment' in target && !part) return { segment: target.segment, offset: number };
  throw new SourceError(`${what} cannot be an external, or half of an address`, 'Use a label or a number.');
}

function equate(kind: 'EQU' | 'SET'): Directive {
  return parsing((assembly, operands, fields) => {
    const expression = operands.expression();
    assembly.define(definedName(fields), kind, expression);
    // An undefined name is an error even if nothing uses this symbol.
    assembly.whenKnown(expression, () => undefined);
  });
}

function data(size: 1 | 2): Directive {
  return parsing((assembly, operands) => {
    const { offset } = assembly.output;
    operands.eachOperand(() => {
      const isText = size === 1 && operands.current.kind === 'string' && operands.standsAlone();
      if (isText) for (const byte of bytesOf(operands.take())) assembly.emit(1, constant(byte));
      else assembly.emit(size, operands.expression());
    });
    assembly.output.record('data', offset, assembly.input.source);
  });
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
  const { segment, offset } = locationOf(operands.known('ORG'), 'an origin');
  if (segment !== 'absolute' && segment !== output.segment) {
    throw new SourceError('ORG names an address in another segment', 'Change segments with ASEG, CSEG or DSEG first.');
  }
  output.moveTo(offset);
}

function declarePublic({ publics, input }: Assembly, operands: Operands): void {
  operands.eachOperand(() => publics.set(operands.takeName(), input.source));
}

function declareExternal(assembly: Assembly, operands: Operands): void {
  operands.eachOperand(() => {
    const external = operands.takeName();
    assembly.define(external, 'EXTRN', { number: 0, target: { external } });
  });
}

function nameModule(assembly: Assembly, operands: Operands): void {
  assembly.name = operands.takeName();
}

function setStackSize({ output }: Assembly, operands: Operands): void {
  output.stackSize = absolute(operands.known('STKLN'), 'STKLN');
}

function end(assembly: Assembly, operands: Operands): void {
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
  DS: parsing(({ output }, operands) => output.reserve(absolute(operands.known('DS'), 'DS'))),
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
