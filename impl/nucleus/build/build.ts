// The nucleus, a system's tables and users' programs, linked into an EPROM image.

import { RAM_START } from '../../../emulator/board/layout.js';
import { link } from '../../../emulator/toolchain/linker/link.js';
import type { ObjectModule } from '../../../emulator/toolchain/linker/module.js';
import type { ObjectFile } from '../../../emulator/toolchain/omf/read.js';
import { readSourceFile, type SourceReader } from '../../../emulator/toolchain/text/files.js';
import { type SymbolTable, symbolTable } from '../layout.js';
import { assembleNucleus, type NucleusSources, withInputErrors } from '../sources.js';
import { INCLUDE_FOLDER, withAssets } from './assets.js';
import { checkFixedAddresses, checkNamesAreFree, checkRoutines } from './checks.js';
import { readDeclarations } from './declarations.js';
import { describeImage } from './describe.js';
import type { BuiltImage } from './description.js';
import { linkWithPresets } from './preset.js';
import { readProgram } from './programs.js';
import { assembleTables, type MacroSource, type ParsedSystem } from './tables.js';

export interface BuildRequest {
  readonly system: MacroSource | ParsedSystem;
  /** Sources, objects and libraries. */
  readonly files: readonly string[];
  /** Files to use in place of the nucleus's own. */
  readonly nucleus?: NucleusSources;
  /** For sources; the disk unless given. */
  readonly read?: SourceReader;
  readonly includeFolders?: readonly string[];
  /** Declarations in the object macro language, which follow the system's own. */
  readonly additions?: string;
}

export interface Build extends BuiltImage {
  /** The names of the nucleus's modules that nothing uses. */
  readonly leftOut: readonly string[];
}

/** Throws an `InputError` for whatever is wrong with the request. */
export function buildImage(request: BuildRequest): Build {
  return withInputErrors((): Build => build(request));
}

function build(request: BuildRequest): Build {
  const read = withAssets(request.read ?? readSourceFile);
  const includeFolders = [...(request.includeFolders ?? []), INCLUDE_FOLDER];
  const { core, managers } = assembleNucleus(request.nucleus);
  const nucleus = [...core, ...managers];
  const layout = constantsOf(core);
  const tables = assembleTables(request.system, { layout, read, includeFolders, additions: request.additions });
  const declarations = readDeclarations(tables.notes ?? [], request.system.file);
  const programs = request.files.map((file) => readProgram(file, read, includeFolders));
  const given = [tables, ...modulesOf(programs.filter(({ isLibrary }) => !isLibrary))];
  const libraries = [...managers, ...modulesOf(programs.filter(({ isLibrary }) => isLibrary))];
  const memory = { codeLimit: declarations.deployment.romSize, dataStart: RAM_START, dataLimit: layout('NUCLEUS_RAM') };

  checkNamesAreFree(given, nucleus);
  const image = linkWithPresets((last) => link([...core, ...given], { ...memory, libraries: [...libraries, last] }));
  for (const module of image.linked) checkFixedAddresses(module, memory.codeLimit, memory.dataLimit);
  checkRoutines(declarations, image);

  return {
    memory: image.memory,
    ranges: image.ranges,
    description: describeImage(image, { declarations, nucleus, tables, ramEnd: memory.dataLimit }),
    leftOut: managers.filter((manager) => !image.linked.includes(manager)).map(({ name }) => name),
  };
}

function modulesOf(files: readonly ObjectFile[]): ObjectModule[] {
  return files.flatMap(({ modules }) => modules);
}

function constantsOf(modules: readonly ObjectModule[]): SymbolTable {
  const constants = modules.flatMap(({ locals }) => locals.filter(({ segment }) => segment === 'absolute'));
  return symbolTable([{ symbols: constants.map(({ name, offset }) => ({ name, value: offset })) }]);
}
