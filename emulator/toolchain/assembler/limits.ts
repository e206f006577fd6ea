// Far above real use. They are here so that a runaway source is refused at once.

import { SourceError } from '../text/errors.js';

export const MAX_LINE_LENGTH: number = 32_768;
/** What is read in all, counting each expansion of a macro and each inclusion of a file. */
export const MAX_LINES: number = 1_000_000;
export const MAX_CHARACTERS: number = 32_000_000;
/** Names, numbers, operators and macro arguments. */
export const MAX_TOKENS: number = 3_000_000;
/** More than 64 KB, as ORG may go back. */
export const MAX_BYTES: number = 262_144;
export const MAX_PARAMETERS: number = 64;
export const MAX_MACRO_DEPTH: number = 256;
export const MAX_INCLUDE_DEPTH: number = 32;
export const MAX_EXPRESSION_DEPTH: number = 256;

export const RUNAWAY: string = 'Look for a macro or an include that repeats without end, or split the source.';

/** Counts towards one of the limits on a whole source. */
export class Meter {
  private count: number = 0;

  constructor(
    private readonly limit: number,
    private readonly unit: string,
  ) {}

  add(amount: number): void {
    this.count += amount;
    if (this.count <= this.limit) return;
    const reason = `the source, with its macros and includes, passes the limit of ${this.limit} ${this.unit}`;
    throw new SourceError(reason, RUNAWAY);
  }
}
