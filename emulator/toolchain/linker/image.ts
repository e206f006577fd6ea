// A linked program: every address is final.

import type { Warning } from '../text/warnings.js';
import type { ObjectModule, Range, SourceLine, Statement, SymbolDefinition } from './module.js';

export interface LineEntry {
  readonly address: number;
  readonly size: number;
  readonly kind: Statement['kind'];
  readonly source: SourceLine;
}

export interface PlacedSymbol {
  readonly name: string;
  readonly value: number;
  readonly kind: SymbolDefinition['kind'];
  readonly public: boolean;
}

export interface PlacedModule {
  readonly name: string;
  readonly file: string;
  readonly code: Range;
  readonly data: Range;
  /** How many bytes it puts at absolute addresses. */
  readonly absoluteBytes: number;
  readonly symbols: readonly PlacedSymbol[];
}

export interface Image {
  /** All 64 KB; 0FFH, as in an erased EPROM, where nothing was put. */
  readonly memory: Uint8Array;
  /** The parts of `memory` that were filled, in order. */
  readonly ranges: readonly Range[];
  /** The public symbols. */
  readonly symbols: ReadonlyMap<string, number>;
  /** The modules that went in, and where each of them went. */
  readonly linked: readonly ObjectModule[];
  readonly modules: readonly PlacedModule[];
  /** In order of address. */
  readonly lines: readonly LineEntry[];
  /** The first address after all code segments. */
  readonly codeEnd: number;
  /** The first address after all data, common and stack segments: the value of MEMORY. */
  readonly dataEnd: number;
  readonly start?: number;
}

/** The statement that holds the byte at `address`. */
export function lineAt(lines: readonly LineEntry[], address: number): LineEntry | undefined {
  let low = 0;
  let high = lines.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (lines[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  const entry: LineEntry | undefined = lines[low - 1];
  return entry && address < entry.address + entry.size ? entry : undefined;
}

/** What `asm --json` prints. */
export interface AsmResult extends Pick<Image, 'ranges' | 'start' | 'lines'> {
  readonly formatVersion: 1;
  readonly ok: true;
  /** The HEX file first. */
  readonly written: readonly string[];
  readonly bytes: number;
  readonly symbols: Readonly<Record<string, number>>;
  readonly warnings: readonly Warning[];
}
