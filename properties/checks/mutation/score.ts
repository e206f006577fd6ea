// Turns the findings into a score, and lists the ways in which they fall short.

import type { Finding } from './checks.js';
import type { MechanicalResult, MutateResult, NamedResult } from './result.js';
import type { Selection } from './selection.js';
import { changesOf, type NamedMutant } from './source.js';

type Score = Omit<MutateResult, 'formatVersion' | 'seed' | 'seconds' | 'selection' | 'battery' | 'population'>;
type MutantResult = MechanicalResult | NamedResult;

const THRESHOLD: number = 0.95;

/** The findings are of the named mutants first, then of the mechanical ones. */
export function score(selection: Selection, findings: readonly Finding[]): Score {
  const named = selection.named.map((mutant: NamedMutant, index: number): NamedResult => {
    const [{ edits: _edits, ...fault }, { kill, error, observed = null }] = [mutant, findings[index]];
    return { ...fault, changes: changesOf(mutant), kill, error, observed };
  });
  const mutants: MechanicalResult[] = [];
  const unassembled: string[] = [];
  for (const [index, { changes, system: _system, ...mutant }] of selection.mechanical.entries()) {
    const { assembled, kill, error } = findings[named.length + index];
    if (assembled) mutants.push({ ...mutant, file: changes[0].file, line: changes[0].line, kill, error });
    else unassembled.push(mutant.id);
  }
  const survivors = mutants.filter(({ kill }: MutantResult): boolean => kill === undefined);
  const total = mutants.length;
  const killed = total - survivors.length;
  const share = total === 0 ? null : killed / total;
  // Chosen mutants are not a fair sample, so the threshold does not apply. Each must be killed or be equivalent.
  const mustDie = selection.kind === 'chosen' ? mutants.filter(({ equivalent }: MechanicalResult) => !equivalent) : [];
  const shortfalls = [
    ...naming('survived', [...named, ...mustDie], ({ kill }: MutantResult) => kill === undefined),
    ...naming('made the harness itself fail', [...named, ...mutants], ({ error }: MutantResult) => error !== undefined),
    ...naming('died, though on record as equivalent', mutants, ({ kill, equivalent }) => Boolean(kill && equivalent)),
    ...(selection.kind !== 'chosen' && (share ?? 0) < THRESHOLD ? [`The score is under ${100 * THRESHOLD}%.`] : []),
  ];
  const ok = shortfalls.length === 0;
  return { ok, shortfalls, total, killed, score: share, threshold: THRESHOLD, survivors, mutants, unassembled, named };
}

function naming<Result extends MutantResult>(
  what: string,
  results: readonly Result[],
  applies: (result: Result) => boolean,
): string[] {
  const ids = results.filter(applies).map(({ id }: Result): string => id);
  return ids.length === 0 ? [] : [`${ids.join(', ')} ${what}.`];
}
