// The nucleus, a system's tables and users' programs, linked into an EPROM image.

import { join } from 'node:path';
import { RAM_START } from '../../../emulator/board/layout.js';
import { assemble } from '../../../emulator/toolchain/assembler/assemble.js';
import type { Image } from '../../../emulator/toolchain/linker/image.js';
import { link } from '../../../emulator/toolchain/linker/link.js';
import type { ObjectModule, Range } from '../../../emulator/toolchain/linker/module.js';
import { type ObjectFile, readObjectFile } from '../../../emulator/toolchain/omf/read.js';
import {
  memoryReader,
  readBytes,
  readSourceFile,
  type SourceReader,
  type Sources,
} from '../../../emulator/toolchain/text/files.js';
import { formatAddress } from '../../../emulator/toolchain/text/words.js';
import { InputError } from '../../../model/vocabulary/index.js';
import { type LinkedNucleus, linkedNucleus, readAnnotations } from '../annotations.js';
import { type SymbolTable, symbolTable } from '../layout.js';
import { assembleNucleus, type NucleusSources, withInputErrors } from '../sources.js';
import { INCLUDE_FOLDER, withAssets } from './assets.js';
import { type Declarations, readDeclarations } from './declarations.js';
import { type BuiltImage, describeImage } from './description.js';
import { linkWithPresets } from './preset.js';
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
  readonly nucleus: LinkedNucleus;
  readonly image: Image;
}

/** Throws an `InputError` for whatever is wrong with the request. */
export function buildImage(request: BuildRequest): Build {
  return withInputErrors((): Build => build(request));
}

/** Adds a component's `.asm` files, in their order, and its `objects.mac`. In maps and messages they lie in `folder`. */
export function withComponent(request: BuildRequest, folder: string, sources: Sources): BuildRequest {
  const files = Object.fromEntries(Object.entries(sources).map(([name, text]) => [join(folder, name), text]));
  return {
    ...request,
    files: [...request.files, ...Object.keys(files).filter((file) => file.endsWith('.asm'))],
    read: memoryReader(files, request.read ?? readSourceFile),
    additions: `${request.additions ?? ''}\n${sources['objects.mac']}`,
  };
}

function build(request: BuildRequest): Build {
  const read = withAssets(request.read ?? readSourceFile);
  const includeFolders = [...(request.includeFolders ?? []), INCLUDE_FOLDER];
  const { sources, core, managers } = assembleNucleus(request.nucleus);
  const nucleus = [...core, ...managers];
  const layout = constantsOf(core);
  const tables = assembleTables(request.system, { layout, read, includeFolders, additions: request.additions });
  const declarations = readDeclarations(tables.notes ?? [], request.system.file);
  const programs = request.files.map((file) => readProgram(file, read, includeFolders));
  const given = [tables, ...programs.flatMap(({ isLibrary, modules }) => (isLibrary ? [] : modules))];
  const libraries = [...managers, ...programs.flatMap(({ isLibrary, modules }) => (isLibrary ? modules : []))];
  const memory = { codeLimit: declarations.deployment.romSize, dataStart: RAM_START, dataLimit: layout('NUCLEUS_RAM') };

  checkNamesAreFree(given, nucleus);
  const image = linkWithPresets((last) => link([...core, ...given], { ...memory, libraries: [...libraries, last] }));
  for (const module of image.linked) checkFixedAddresses(module, memory.codeLimit, memory.dataLimit);
  checkRoutines(declarations, image);
  const linked = linkedNucleus(image, sources, (at: number): boolean => nucleus.includes(image.linked[at]));
  const annotations = readAnnotations(linked);

  return {
    memory: image.memory,
    ranges: image.ranges,
    description: describeImage(image, { declarations, nucleus, tables, ramEnd: memory.dataLimit, annotations }),
    nucleus: linked,
    image,
    leftOut: managers.filter((manager) => !image.linked.includes(manager)).map(({ name }) => name),
  };
}

function constantsOf(modules: readonly ObjectModule[]): SymbolTable {
  const constants = modules.flatMap(({ locals }) => locals.filter(({ segment }) => segment === 'absolute'));
  return symbolTable([{ symbols: constants.map(({ name, offset }) => ({ name, value: offset })) }]);
}

const OBJECT_NAME = /\.(obj|lib|lnk)$/i;
const OBJECT_START = '\x02';
const MISTAKES: readonly (readonly [RegExp, string, string])[] = [
  [/\.plm$/i, 'is PL/M source', "Compile it with Intel's PL/M-80, and give the object."],
  [/\.hex$/i, 'is an image, which cannot be linked', 'Give its source or object; name the output with -o.'],
  [/\.(ya?ml|json)$/i, 'is a system file', 'Give one system, as the first argument.'],
];

/** One of the user's own files: a source, an object or a library. */
function readProgram(file: string, read: SourceReader, includeFolders: readonly string[]): ObjectFile {
  for (const [name, reason, remedy] of MISTAKES) if (name.test(file)) throw new InputError(reason, remedy, { file });
  if (OBJECT_NAME.test(file) || read(file)?.startsWith(OBJECT_START)) return readObjectFile(readBytes(file), file);
  return { isLibrary: false, modules: [assemble(file, read, { includeFolders })] };
}

// What follows finds faults that the linker cannot see, as it knows neither the board nor the system.

/** The linker would let a program's symbol stand in for that of a manager which is left out. */
function checkNamesAreFree(modules: readonly ObjectModule[], nucleus: readonly ObjectModule[]): void {
  const taken = new Set(nucleus.flatMap(({ publics }) => publics.map(({ name }) => name)));
  const clash = modules.flatMap(({ publics }) => publics).find(({ name }) => taken.has(name));
  if (!clash) return;
  throw new InputError(`${clash.name} is defined twice: here and in the nucleus`, 'Rename yours.', clash.position);
}

/** What a module puts at fixed addresses must be in the EPROM that there is, or in RAM below the nucleus's. */
function checkFixedAddresses({ file, contents, reserved }: ObjectModule, romSize: number, ramEnd: number): void {
  const filled = contents
    .filter(({ segment }) => segment === 'absolute')
    .map(({ offset, bytes }) => ({ start: offset, end: offset + bytes.length }));
  const refuse = (used: readonly Range[], start: number, end: number, where: string): void => {
    const stray = used.find((range) => Math.max(range.start, start) < Math.min(range.end, end));
    if (!stray) return;
    const reason = `it takes the address ${formatAddress(Math.max(stray.start, start))}, which is ${where}`;
    throw new InputError(reason, 'Change its ORG, or use CSEG and DSEG so that build places it.', { file });
  };
  refuse(filled, romSize, RAM_START, `beyond the EPROM of ${romSize} bytes`);
  refuse([...filled, ...reserved], ramEnd, 0x10000, `the nucleus's, as is all from ${formatAddress(ramEnd)} up`);
}

function checkRoutines({ routines }: Declarations, { symbols, ranges }: Image): void {
  for (const { name, position } of routines) {
    const address = symbols.get(name);
    if (address === undefined || ranges.some(({ start, end }) => start <= address && address < end)) continue;
    const reason = `${name} should be a routine, but there is no code at its address, ${formatAddress(address)}`;
    throw new InputError(reason, 'Name a public label or procedure. An object may not share its name.', position);
  }
}
