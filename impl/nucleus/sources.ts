// The nucleus as text and as object modules: ours, or ours with some files replaced.

import { assemble } from '../../emulator/toolchain/assembler/assemble.js';
import { fromPlainModule, type ObjectModule } from '../../emulator/toolchain/linker/module.js';
import { SourceError } from '../../emulator/toolchain/text/errors.js';
import { memoryReader, type Sources } from '../../emulator/toolchain/text/files.js';
import { InputError } from '../../model/vocabulary/index.js';
import { readEditedFolder } from './edited-folder.js';
import { assembleOwnNucleus } from './modules.prebuilt.js';

export type NucleusSources = Sources;

export interface NucleusModules {
  readonly sources: NucleusSources;
  /** In every system, in the order of linking. */
  readonly core: readonly ObjectModule[];
  /** A library: nothing in the core names them. */
  readonly managers: readonly ObjectModule[];
}

let ours: NucleusModules | undefined;

/** The `.asm` and `.inc` files in a folder, which is a copy of ours with edits. Files that it lacks stay ours. */
export function loadNucleusSources(folder: string, programs?: readonly string[]): NucleusSources {
  return withInputErrors(() => readEditedFolder(folder, Object.keys(ownModules().sources), 'the nucleus', programs));
}

/** Ours is assembled once in a process, and so is a module that the replacements leave as it was. */
export function assembleNucleus(replacements: NucleusSources = {}): NucleusModules {
  const own = ownModules();
  const changed = Object.keys(replacements).filter((name: string): boolean => replacements[name] !== own.sources[name]);
  if (changed.length === 0) return own;
  const sources = { ...own.sources, ...replacements };
  const includeChanged = changed.some((name: string): boolean => !name.endsWith('.asm'));
  const renewed = (module: ObjectModule): ObjectModule =>
    includeChanged || changed.includes(module.file) ? assembleFile(module.file, sources) : module;
  return { sources, core: own.core.map(renewed), managers: own.managers.map(renewed) };
}

/** Runs one of the emulator's tools, whose errors then count as bad input. */
export function withInputErrors<Result>(tool: () => Result): Result {
  try {
    return tool();
  } catch (error) {
    throw error instanceof SourceError ? new InputError(error.reason, error.remedy, error.position) : error;
  }
}

function ownModules(): NucleusModules {
  if (ours === undefined) {
    const { sources, core, managers } = withInputErrors(assembleOwnNucleus);
    ours = { sources, core: core.map(fromPlainModule), managers: managers.map(fromPlainModule) };
  }
  return ours;
}

function assembleFile(file: string, sources: NucleusSources): ObjectModule {
  return withInputErrors((): ObjectModule => assemble(file, memoryReader(sources)));
}
