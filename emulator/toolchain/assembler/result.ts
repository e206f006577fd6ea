import type { Image } from '../linker/image.js';

/** What `asm --json` prints. */
export interface AsmResult extends Pick<Image, 'ranges' | 'start' | 'lines'> {
  readonly formatVersion: 1;
  readonly ok: true;
  /** The HEX file first. */
  readonly written: readonly string[];
  readonly bytes: number;
  readonly symbols: Readonly<Record<string, number>>;
}
