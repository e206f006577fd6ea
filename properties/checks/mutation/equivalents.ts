// The record of mutants that no check can tell from the nucleus. It explains survivors; it never changes the score.

import { readFileSync } from 'node:fs';

export interface Equivalence {
  readonly reason: string;
  /** Descriptions by id, so that a record does not pass to another instruction when the code moves. */
  readonly mutants: Readonly<Record<string, string>>;
}

export const EQUIVALENCES: readonly Equivalence[] = JSON.parse(
  readFileSync(new URL('./equivalents.json', import.meta.url), 'utf8'),
);

export function whyEquivalent(id: string, description: string): string | undefined {
  return EQUIVALENCES.find(({ mutants }: Equivalence): boolean => mutants[id] === description)?.reason;
}
