// Which modules go into a program, and which of them defines each name.

import { describePosition, SourceError } from '../text/errors.js';
import { suggest } from '../text/words.js';
import type { External, ObjectModule, SymbolDefinition } from './module.js';

export interface Provider {
  readonly module: ObjectModule;
  readonly symbol: SymbolDefinition;
}

export interface Selection {
  readonly modules: readonly ObjectModule[];
  /** For each module, where each of its externals is defined. */
  readonly providers: ReadonlyMap<ObjectModule, ReadonlyMap<string, Provider>>;
}

/** How much of a name Intel's assembler keeps. */
const SHORT_NAME = 6;

/** All of `given`, and those of `library` that they need, directly or not. Of two candidates the first is taken. */
export function selectModules(given: readonly ObjectModule[], library: readonly ObjectModule[]): Selection {
  const offered = new Map<string, Provider>();
  for (const module of library.toReversed()) {
    for (const symbol of module.publics) offered.set(symbol.name, { module, symbol });
  }
  const defined = new Map<string, Provider>();
  const providers = new Map<ObjectModule, Map<string, Provider>>();
  const include = (module: ObjectModule): void => {
    providers.set(module, new Map());
    for (const symbol of module.publics) define(defined, { module, symbol });
  };
  given.forEach(include);
  // A map's iterator also visits what is added meanwhile.
  for (const [module, found] of providers) {
    for (const external of module.externals) {
      const provider = find(external, module, defined, offered);
      found.set(external.name, provider);
      if (!providers.has(provider.module)) include(provider.module);
    }
  }
  return { modules: [...given, ...library.filter((module) => providers.has(module))], providers };
}

function define(defined: Map<string, Provider>, provider: Provider): void {
  const { name, position } = provider.symbol;
  const earlier = defined.get(name);
  if (earlier) {
    const reason = `${name} is defined twice: here and at ${describePosition(earlier.symbol.position)}`;
    throw new SourceError(reason, 'Rename one of the two, or leave one of the files out.', position);
  }
  defined.set(name, provider);
}

function find(
  { name, position }: External,
  user: ObjectModule,
  defined: ReadonlyMap<string, Provider>,
  offered: ReadonlyMap<string, Provider>,
): Provider {
  const exact = defined.get(name) ?? offered.get(name);
  if (exact) return exact;
  const known = new Map([...offered, ...defined]);
  const mayBeCut = user.shortNames && name.length === SHORT_NAME;
  const longer = mayBeCut ? [...known].filter(([candidate]) => candidate.startsWith(name)) : [];
  if (longer.length === 1) return longer[0][1];
  if (longer.length > 1) {
    const reason = `${name} was cut to six characters, and could be ${longer.map(([long]) => long).join(' or ')}`;
    throw new SourceError(reason, 'Make the names differ in their first six characters.', position);
  }
  throw new SourceError(`${name} is not defined in any module`, remedyFor(name, known), position);
}

function remedyFor(name: string, known: ReadonlyMap<string, Provider>): string {
  if (/^@P\d{4}$/.test(name)) return "It is a helper of Intel's PL/M-80 compiler: add your PLM80.LIB to the files.";
  return `${suggest(name, known.keys())}Add the file that defines it, and declare it PUBLIC there.`;
}
