// A relocatable module: what the assembler makes of a source and the OMF-80 reader of an object. The linker never
// changes one, so a module may be linked any number of times. All names are upper case.

import type { Position } from '../text/errors.js';

/** A module's stack and memory segments, and each common block, are shared with all other modules. */
export type Segment = 'absolute' | 'code' | 'data' | 'stack' | 'memory' | `common ${string}`;

/** `page` starts at a multiple of 256; `inpage` crosses none. */
export type Alignment = 'byte' | 'page' | 'inpage';

export interface Location {
  readonly segment: Segment;
  readonly offset: number;
}

export interface SegmentDeclaration {
  readonly segment: Exclude<Segment, 'absolute'>;
  readonly size: number;
  readonly alignment: Alignment;
}

/** From `start` up to but not including `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Content extends Location {
  readonly bytes: Uint8Array;
}

export type FixupPart = 'word' | 'low' | 'high';

/** An address that is known only after linking: that of `target`, plus `addend`. */
export interface Fixup extends Location {
  readonly part: FixupPart;
  readonly target: { readonly segment: Segment } | { readonly external: string };
  readonly addend: number;
}

export interface SymbolDefinition extends Location {
  readonly name: string;
  /** `label` names a place; `constant` was given by EQU or SET. */
  readonly kind: 'label' | 'constant';
  readonly position: Position;
}

export interface External {
  readonly name: string;
  /** Its first use. */
  readonly position: Position;
}

/** Where a statement's text stands. Inside a macro that is the line of the body, and `calledFrom` is the call. */
export interface SourceLine {
  readonly file: string;
  readonly line: number;
  readonly calledFrom?: SourceLine;
}

/** The line that its author wrote outside any macro. */
export function positionOf({ file, line, calledFrom }: SourceLine): SourceLine {
  return calledFrom ? positionOf(calledFrom) : { file, line };
}

/**
 * The bytes of one instruction (`code`), one DB or DW (`data`), or one statement of a compiler (`compiled`), whose
 * `line` is its number in the compiler's listing.
 */
export interface Statement extends Location {
  readonly size: number;
  readonly kind: 'code' | 'data' | 'compiled';
  readonly source: SourceLine;
}

/** The arguments of a NOTE directive. The linker ignores them. */
export interface Note {
  readonly fields: readonly string[];
  readonly position: Position;
}

export interface ObjectModule {
  readonly name: string;
  readonly file: string;
  readonly segments: readonly SegmentDeclaration[];
  readonly contents: readonly Content[];
  /** Absolute addresses that DS set aside. */
  readonly reserved: readonly Range[];
  readonly fixups: readonly Fixup[];
  readonly publics: readonly SymbolDefinition[];
  readonly locals: readonly SymbolDefinition[];
  /** Those that the module uses. */
  readonly externals: readonly External[];
  readonly statements: readonly Statement[];
  /** The operand of END. */
  readonly start?: Location;
  readonly notes?: readonly Note[];
  /** For a listing: the text of its source and of what that includes, by file. */
  readonly texts?: Readonly<Record<string, string>>;
  /** Set if its translator cut names to six characters, as Intel's assembler does. */
  readonly shortNames?: boolean;
}

/** A module that JSON can hold. */
export interface PlainModule extends Omit<ObjectModule, 'contents'> {
  readonly contents: readonly (Location & { readonly bytes: readonly number[] })[];
}

export function toPlainModule(module: ObjectModule): PlainModule {
  return { ...module, contents: module.contents.map((content) => ({ ...content, bytes: [...content.bytes] })) };
}

export function fromPlainModule(module: PlainModule): ObjectModule {
  const contents = module.contents.map((content) => ({ ...content, bytes: Uint8Array.from(content.bytes) }));
  return { ...module, contents };
}

export function byStart(a: Range, b: Range): number {
  return a.start - b.start;
}

export function sizeOf({ start, end }: Range): number {
  return end - start;
}

export function totalSize(ranges: readonly Range[]): number {
  return ranges.reduce((sum, range) => sum + sizeOf(range), 0);
}

/** The same addresses as the fewest ranges, in order. */
export function mergeRanges(ranges: readonly Range[]): Range[] {
  const merged: Range[] = [];
  for (const { start, end } of ranges.toSorted(byStart)) {
    const last = merged.at(-1);
    if (last && start <= last.end) merged[merged.length - 1] = { start: last.start, end: Math.max(end, last.end) };
    else if (end > start) merged.push({ start, end });
  }
  return merged;
}
