// A value that does not fit, named by its path. Whoever knows the file turns the path into a line.

import { closest } from '../../../emulator/toolchain/text/words.js';

export type Path = readonly PropertyKey[];

const QUOTED_LENGTH: number = 60;
const LISTED_CANDIDATES: number = 12;

export class FieldError extends Error {
  constructor(
    readonly path: Path,
    readonly reason: string,
    readonly remedy: string,
  ) {
    super(reason);
  }
}

/** As in `steps[3].units`. */
export function formatPath(path: Path): string {
  const parts = path.map((key: PropertyKey): string => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return parts.join('').replace(/^\./, '');
}

/** Users' text, made short and safe for a terminal. */
export function quote(text: string): string {
  const shown = text.slice(0, QUOTED_LENGTH).replace(/[\p{Cc}\p{Cf}]|[^\P{Z} ]/gu, escapeCharacter);
  return `'${shown}${text.length > QUOTED_LENGTH ? '...' : ''}'`;
}

function escapeCharacter(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** The remedy for an unknown word: the nearest candidate if one is near, and else the list of them. */
export function suggest(word: string, candidates: readonly string[]): string {
  if (candidates.length === 0) return 'Declare it first.';
  const nearest = closest(word, candidates, Math.min(word.length - 1, Math.max(2, word.length / 3)));
  if (nearest !== undefined) return `Did you mean ${quote(nearest)}?`;
  const more = candidates.length > LISTED_CANDIDATES ? ', ...' : '.';
  return `Use one of: ${candidates.slice(0, LISTED_CANDIDATES).join(', ')}${more}`;
}
