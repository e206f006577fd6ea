// The directives of macros and repeats.

import { positionOf } from '../linker/module.js';
import { SourceError } from '../text/errors.js';
import type { Assembly, Macro } from './assembly.js';
import { type Directive, definedName, parsing } from './directives.js';
import type { Line } from './input.js';
import { MAX_PARAMETERS } from './limits.js';
import { type Bindings, splitArguments } from './macros.js';
import type { Operands } from './operands.js';
import { type Fields, readStatement } from './statement.js';
import { refuseReserved } from './symbols.js';
import { canonicalName, hasNameForm, unexpected } from './tokens.js';
import { absolute } from './values.js';

const BODY_OPENERS: ReadonlySet<string> = new Set(['MACRO', 'REPT', 'IRP', 'IRPC']);

function numberFor(assembly: Assembly, directive: string, text: string): number {
  const operands = assembly.operands(text);
  const value = operands.known(directive);
  if (operands.finish() !== undefined) throw unexpected(operands.current, 'the end of the statement');
  return absolute(value, directive);
}

/** Reads up to the matching ENDM, and comes back to the opening line. */
function readBody({ input, macros }: Assembly, opener: string): Line[] {
  const opening = input.source;
  const body: Line[] = [];
  let open = 1;
  for (let text = input.nextLine(); text !== undefined; text = input.nextLine()) {
    const { label, bare, operation } = readStatement(text.replaceAll('&', ''), macros);
    const { file, line } = input.source;
    if (BODY_OPENERS.has(operation)) open++;
    if (operation === 'ENDM' && --open === 0) {
      if (label) body.push({ text: `${text.split(bare ? /\s/ : ':')[0]}:`, file, line });
      input.source = opening;
      return body;
    }
    body.push({ text, file, line });
  }
  input.source = opening;
  throw new SourceError(`${opener} has no ENDM`, 'End its body with ENDM.');
}

function argumentsOf(assembly: Assembly, text: string, keepEscapes: boolean = false): string[] {
  const found = splitArguments(text, (expression) => numberFor(assembly, '%', expression), keepEscapes);
  assembly.tokensRead.add(found.length);
  return found;
}

function defineMacro(assembly: Assembly, operands: Operands, fields: Fields): void {
  const name = definedName(fields, operands);
  refuseReserved(name);
  const parameters: string[] = [];
  if (operands.current.kind !== 'end') operands.eachOperand(() => parameters.push(operands.takeName()));
  if (parameters.length > MAX_PARAMETERS) {
    throw new SourceError(`${name} has more than the limit of ${MAX_PARAMETERS} parameters`, 'Pass a list in <>.');
  }
  assembly.macros.set(name, { parameters, body: readBody(assembly, 'MACRO') });
}

/** Arguments beyond the parameters are dropped, as in the original. */
export function callMacro(assembly: Assembly, { parameters, body }: Macro, { operation, operands }: Fields): void {
  const given = argumentsOf(assembly, operands);
  const extra = given.length > parameters.length && given.slice(parameters.length).find((text) => text !== '');
  if (extra) {
    const remedy = 'Remove it, put a list in <>, or start a comment with a semicolon.';
    assembly.warn(`${operation} has no parameter for the argument ${extra}, which is dropped`, remedy);
  }
  const bindings: Bindings = new Map(parameters.map((parameter, index) => [parameter, given[index] ?? '']));
  assembly.input.expand(body, [bindings], assembly.conditionals.length);
}

function* emptyRounds(count: number): Iterable<Bindings> {
  for (let round = 0; round < count; round++) yield new Map();
}

function repeat(assembly: Assembly, { operands }: Fields): void {
  const count = numberFor(assembly, 'REPT', operands);
  assembly.input.expand(readBody(assembly, 'REPT'), emptyRounds(count), assembly.conditionals.length);
}

/** An empty list gives one round with an empty argument. */
function repeatOver(items: (assembly: Assembly, list: string) => string[]): Directive {
  return (assembly: Assembly, { operation, operands }: Fields): void => {
    const [parameter, list, ...extra] = argumentsOf(assembly, operands, operation === 'IRP');
    if (!hasNameForm(parameter) || list === undefined || extra.length > 0) {
      throw new SourceError(`${operation} takes a name and a list`, `Write ${operation} NAME,<LIST>.`);
    }
    const name = canonicalName(parameter);
    assembly.tokensRead.add(list.length);
    const rounds = (list === '' ? [''] : items(assembly, list)).map((item) => new Map([[name, item]]));
    assembly.input.expand(readBody(assembly, operation), rounds, assembly.conditionals.length);
  };
}

function declareLocal(assembly: Assembly, operands: Operands): void {
  const { bindings } = assembly.input.expansion('LOCAL');
  operands.eachOperand(() => bindings.set(operands.takeName(), `??${String(++assembly.localsMade).padStart(4, '0')}`));
}

function exitMacro({ input, conditionals }: Assembly): void {
  conditionals.splice(input.expansion('EXITM').conditionals);
  input.leave();
}

/** Ours: `NOTE text, %value, ...` hands its arguments to whatever uses the module. */
function note(assembly: Assembly, { operands }: Fields): void {
  assembly.notes.push({ fields: argumentsOf(assembly, operands), position: positionOf(assembly.input.source) });
}

function strayEnd(): void {
  throw new SourceError('ENDM has no MACRO, REPT, IRP or IRPC', 'Remove it, or add the line that it closes.');
}

export const MACRO_DIRECTIVES: Readonly<Record<string, Directive>> = {
  MACRO: parsing(defineMacro),
  REPT: repeat,
  IRP: repeatOver(argumentsOf),
  IRPC: repeatOver((_, list) => [...list]),
  LOCAL: parsing(declareLocal),
  EXITM: parsing(exitMacro),
  ENDM: strayEnd,
  NOTE: note,
};
