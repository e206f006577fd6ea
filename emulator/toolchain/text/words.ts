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
export function suggest(name: string, known: Iterable<string>): string {
  const best = closest(name, known);
  return best === undefined ? '' : `Did you mean ${best}? `;
}

export function closest(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_CORRECTED) return undefined;
  let best: string | undefined;
  let limit = Math.max(1, Math.floor(name.length / 3));
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) > limit) continue;
    const edits = distance(name, candidate);
    if (edits === 0 || edits > limit) continue;
    best = candidate;
    limit = edits - 1;
  }
  return best;
}
