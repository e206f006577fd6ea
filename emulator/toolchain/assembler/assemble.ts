// Intel's ASM80 dialect, and what other assemblers add to it: one source in, one relocatable module out.

import { parse } from 'node:path';
import { type ObjectModule, positionOf, type SymbolDefinition } from '../linker/module.js';
import { SourceError } from '../text/errors.js';
import type { SourceReader } from '../text/files.js';
import { warn } from '../text/warnings.js';
import { Assembly } from './assembly.js';
import { locationOf } from './directives.js';
import { unlessRefused } from './expression.js';
import { Foresight } from './foresight.js';
import { Input } from './input.js';
import { assembleLine } from './line.js';
import { doubtOverlaps } from './slips.js';
import { constant } from './values.js';

export interface AssembleOptions {
  /** Searched, in order, for an include that is not beside the file that names it. */
  readonly includeFolders?: readonly string[];
  /** A file to read ahead of the source. */
  readonly prelude?: string;
  /** Takes a name that is never defined as an external, with no EXTRN. */
  readonly implicitExternals?: boolean;
  /** Symbols that are defined before the first line, by their upper-case names. */
  readonly symbols?: Readonly<Record<string, number>>;
}

/** Throws a `SourceError` for the first fault, whose message goes on with the others. Slips go to `warn`. */
export function assemble(file: string, read: SourceReader, options: AssembleOptions = {}): ObjectModule {
  const foresight = new Foresight();
  let assembly: Assembly;
  do {
    const input = new Input(file, read, options.includeFolders ?? []);
    assembly = new Assembly(input, options.implicitExternals ?? false, foresight);
    makePass(assembly, options);
  } while (foresight.needsAnotherPass((name) => unlessRefused(() => assembly.symbols.resolve({ name }))));
  assembly.problems.report(file);
  const module = moduleOf(assembly, file);
  if (module.texts?.[file].trim() === '') warn('the source is empty', 'Check that this is the right file.', { file });
  return module;
}

function makePass(assembly: Assembly, { prelude, symbols = {} }: AssembleOptions): void {
  const { input } = assembly;
  try {
    for (const [name, value] of Object.entries(symbols)) assembly.define(name, 'EQU', constant(value));
    if (prelude) input.include(prelude, ['']);
    for (let line = input.nextLine(); line !== undefined; line = input.nextLine()) {
      assembleLine(assembly, line);
      if (assembly.problems.tooMany) return;
    }
    requireClosedIfs(assembly);
  } catch (error) {
    // The rest was not read, so it cannot be said which names are undefined.
    assembly.refuse(error);
    return;
  }
  assembly.doPostponed();
  doubtOverlaps(assembly);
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
  for (const [name, { kind, expression, source }] of symbols.definitions) {
    const value = symbols.resolve(expression);
    if (value.part || (value.target && 'external' in value.target)) continue;
    const { segment, offset } = locationOf(value, name);
    (assembly.publics.has(name) ? publics : locals).push({
      segment,
      offset,
      name,
      kind: kind === 'label' ? 'label' : 'constant',
      position: positionOf(source),
    });
  }
  const externals = [...assembly.externals].map(([name, source]) => ({ name, position: positionOf(source) }));
  const name = assembly.name ?? parse(file).name.toUpperCase();
  return { name, file, ...assembly.output.finish(), publics, locals, externals, start, notes, texts: input.texts() };
}
