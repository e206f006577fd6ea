// Intel's ASM80 dialect: one source in, one relocatable module out.

import { parse } from 'node:path';
import { type ObjectModule, positionOf, type SourceLine, type SymbolDefinition } from '../linker/module.js';
import { describePosition, SourceError } from '../text/errors.js';
import type { SourceReader } from '../text/files.js';
import { suggest } from '../text/words.js';
import { Assembly } from './assembly.js';
import { readControls } from './controls.js';
import { CallerError, DIRECTIVES, type Directive, locationOf, parsing } from './directives.js';
import { CONDITIONALS, callMacro, MACRO_DIRECTIVES } from './flow.js';
import { Input } from './input.js';
import { INSTRUCTIONS, type Instruction } from './instructions.js';
import { type Fields, splitFields, Tokens, unexpected } from './tokens.js';

export interface AssembleOptions {
  /** Searched, in order, for an include that is not beside the file that names it. */
  readonly includeFolders?: readonly string[];
  /** A file to read ahead of the source. */
  readonly prelude?: string;
  /** Takes a name that is never defined as an external, with no EXTRN. */
  readonly implicitExternals?: boolean;
}

const DEFINERS: ReadonlySet<string> = new Set(['EQU', 'SET', 'MACRO']);
const OPERATIONS: ReadonlyMap<string, Directive> = new Map([
  ...Object.entries({ ...DIRECTIVES, ...MACRO_DIRECTIVES }),
  ...CONDITIONALS,
  ...[...INSTRUCTIONS].map(([mnemonic, instruction]) => [mnemonic, encoder(instruction)] as const),
]);

/** Throws a `SourceError` at the first fault. */
export function assemble(file: string, read: SourceReader, options: AssembleOptions = {}): ObjectModule {
  const input = new Input(file, read, options.includeFolders ?? []);
  const assembly = new Assembly(input, options.implicitExternals ?? false);
  try {
    if (options.prelude) input.include(options.prelude, ['']);
    for (let line = input.nextLine(); line !== undefined; line = input.nextLine()) assembleLine(assembly, line);
    requireClosedIfs(assembly);
    assembly.doPostponed();
    return moduleOf(assembly, file);
  } catch (error) {
    throw error instanceof SourceError ? placed(error, input.source) : error;
  }
}

function assembleLine(assembly: Assembly, line: string): void {
  const fields = splitFields(line);
  const { label, name, operation, operands } = fields;
  if (assembly.skipping) {
    CONDITIONALS.get(operation)?.(assembly, fields);
    return;
  }
  // `X: EQU 1` is taken as `X EQU 1`.
  if (label && (name || !DEFINERS.has(operation))) assembly.define(label, 'label', assembly.output.here());
  if (operation === '') {
    assembleRest(assembly, operands);
    return;
  }
  const macro = assembly.macros.get(operation);
  if (macro) callMacro(assembly, macro, operands);
  else (OPERATIONS.get(operation) ?? refuseOperation)(assembly, fields);
}

/** A line with no operation holds controls, a comment or nothing. */
function assembleRest({ input }: Assembly, text: string): void {
  if (text === '' || text[0] === ';') return;
  if (text[0] !== '$') throw unexpected(new Tokens(text).current, 'an instruction');
  const included = readControls(text.slice(1));
  if (included !== undefined) input.include(included);
}

function encoder(instruction: Instruction): Directive {
  return parsing((assembly, operands) => {
    const { offset } = assembly.output;
    assembly.emit(1, operands.opcode(instruction));
    if (instruction.immediate !== 0) assembly.emit(instruction.immediate, operands.immediate(instruction));
    assembly.output.record('code', offset, assembly.input.source);
  });
}

function refuseOperation({ macros }: Assembly, { operation }: Fields): void {
  const hint = suggest(operation, [...macros.keys(), ...OPERATIONS.keys()]);
  const remedy = `${hint}A label needs a colon, and a macro must be defined before its use.`;
  throw new SourceError(`${operation} is not an instruction, a directive or a macro`, remedy);
}

function requireClosedIfs({ conditionals, input }: Assembly): void {
  const open = conditionals.at(-1);
  if (open === undefined) return;
  input.source = open.source;
  throw new SourceError('IF has no ENDIF', 'Close it with ENDIF.');
}

function moduleOf(assembly: Assembly, file: string): ObjectModule {
  const { symbols, input, start, notes } = assembly;
  const publics: SymbolDefinition[] = [];
  const locals: SymbolDefinition[] = [];
  for (const [name, source] of assembly.publics) {
    input.source = source;
    locationOf(symbols.resolve({ name }), `the public symbol ${name}`);
  }
  for (const [name, { kind, expression, source }] of symbols.definitions) {
    const value = symbols.resolve(expression);
    if (value.part || (value.target && 'external' in value.target)) continue;
    (assembly.publics.has(name) ? publics : locals).push({
      ...locationOf(value, name),
      name,
      kind: kind === 'label' ? 'label' : 'constant',
      position: positionOf(source),
    });
  }
  const externals = [...assembly.externals].map(([name, source]) => ({ name, position: positionOf(source) }));
  const name = assembly.name ?? parse(file).name.toUpperCase();
  return { name, file, ...assembly.output.finish(), publics, locals, externals, start, notes };
}

/** An error in a macro is put at the call, which is what its reader wrote, and names the line of the body. */
function placed(error: SourceError, source: SourceLine): SourceError {
  const { reason, remedy, position } = error;
  const cause = position ? `${describePosition(position)} ${reason}` : reason;
  const inMacro = source.calledFrom && !(error instanceof CallerError);
  const where = inMacro ? ` (in the macro line ${describePosition(source)})` : '';
  return new SourceError(cause + where, remedy, positionOf(source));
}
