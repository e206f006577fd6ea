// Pieces of wording that the tools' messages and listings share.

import { distance } from 'fastest-levenshtein';

/** Comparing takes the square of the length. */
const LONGEST_CORRECTED = 64;

export function hexDigits(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function formatAddress(address: number): string {
  return `${hexDigits(address, 4)}H`;
}

/** `Did you mean X? ` if one of `known` is a likely correction of `name`, else nothing. */
export function suggest(name: string, known: Iterable<string>, maxEdits?: number): string {
  const best = closest(name, known, maxEdits);
  return best === undefined ? '' : `Did you mean ${best}? `;
}

/** The first of the nearest other names. The right letters in the wrong order are nearer than one wrong letter. */
export function closest(name: string, known: Iterable<string>, maxEdits?: number): string | undefined {
  const typed = plainSpelling(name);
  if (typed.length > LONGEST_CORRECTED) return undefined;
  const letters = (text: string): string => [...text].sort().join('');
  const typedLetters = letters(typed);
  let best: string | undefined;
  let limit = maxEdits ?? Math.max(1, Math.floor(typed.length / 3));
  for (const candidate of known) {
    const spelling = plainSpelling(candidate);
    if (candidate === name || Math.abs(spelling.length - typed.length) > limit) continue;
    const reordered = spelling.length === typed.length && letters(spelling) === typedLetters;
    const edits = Math.min(distance(typed, spelling), reordered ? 0.5 : Infinity);
    if (edits > limit) continue;
    best = candidate;
    limit = edits - 0.5;
  }
  return best;
}

/** As in PL/M, case and `$` do not matter. */
export function plainSpelling(name: string): string {
  return name.replaceAll('$', '').toLowerCase();
}
