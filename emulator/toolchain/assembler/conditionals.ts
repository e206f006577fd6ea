// IF and its kin.

import { SourceError } from '../text/errors.js';
import type { Assembly } from './assembly.js';
import { type Directive, parsing } from './directives.js';
import { splitArguments } from './macros.js';
import type { Fields } from './statement.js';
import { absolute, TRUE } from './values.js';

type Test = (assembly: Assembly, fields: Fields) => boolean;

/** Intel's IF tests bit 0. What Intel's assembler would refuse was written for one that tests for zero. */
function isTrue(assembly: Assembly, { operation, written, operands: text }: Fields): boolean {
  const operands = assembly.operands(text);
  const value = absolute(operands.known('IF'), 'IF');
  assembly.finish(operands);
  if (operation !== 'IF' || written || operands.usedC) return value !== 0;
  // NOT 1 is how sources with TRUE EQU 1 say false.
  if (value % 2 === 0 && value !== 0 && value !== TRUE - 1) {
    assembly.warn(`IF takes ${value} as false, since it tests bit 0 alone`, 'To test for zero, write IF (...) NE 0.');
  }
  return value % 2 === 1;
}

function isDefined(assembly: Assembly, fields: Fields): boolean {
  const operands = assembly.operands(fields.operands);
  const name = operands.takeName();
  assembly.finish(operands);
  return assembly.symbols.definitions.has(name) || assembly.macros.has(name);
}

function textsOf({ operands }: Fields): string[] {
  return splitArguments(operands, Number, false);
}

const isBlank: Test = (_, fields) => textsOf(fields)[0].trim() === '';
const areSame: Test = (_, fields) => textsOf(fields)[0] === textsOf(fields)[1];

function opening(test: Test, wanted: boolean): Directive {
  return (assembly: Assembly, fields: Fields): void => {
    const reached = !assembly.skipping;
    const holds = reached && test(assembly, fields) === wanted;
    assembly.conditionals.push({ source: assembly.input.source, reached, holds, held: holds, inElse: false });
  };
}

function nextBranch(assembly: Assembly, fields: Fields): void {
  const open = assembly.conditionals.at(-1);
  if (!open || open.inElse) throw new SourceError(`${fields.operation} has no IF`, 'Give each IF at most one ELSE.');
  open.inElse = fields.operation === 'ELSE';
  open.holds = open.reached && !open.held && (open.inElse || isTrue(assembly, fields));
  open.held ||= open.holds;
}

function closeIf({ conditionals }: Assembly): void {
  if (!conditionals.pop()) throw new SourceError('ENDIF has no IF', 'Remove it, or add the IF.');
}

/** These are heeded even among skipped lines. */
export const CONDITIONALS: ReadonlyMap<string, Directive> = new Map([
  ['IF', opening(isTrue, true)],
  ['IFE', opening(isTrue, false)],
  ['IFDEF', opening(isDefined, true)],
  ['IFNDEF', opening(isDefined, false)],
  ['IFB', opening(isBlank, true)],
  ['IFNB', opening(isBlank, false)],
  ['IFIDN', opening(areSame, true)],
  ['IFDIF', opening(areSame, false)],
  ['ELSEIF', nextBranch],
  ['ELSE', parsing((assembly, _, fields) => nextBranch(assembly, fields))],
  ['ENDIF', parsing(closeIf)],
]);
