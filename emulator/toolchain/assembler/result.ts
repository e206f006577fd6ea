import type { LineEntry } from '../linker/image.js';
import type { Range } from '../linker/module.js';

/** What `asm --json` prints. */
export interface AsmResult {
  readonly formatVersion: 1;
  readonly ok: true;
  /** The HEX file first. */
  readonly written: readonly string[];
  readonly bytes: number;
  readonly ranges: readonly Range[];
  readonly start?: number;
  readonly symbols: Readonly<Record<string, number>>;
  readonly lines: readonly LineEntry[];
}
