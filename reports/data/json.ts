// report.json: the verdicts and coverage of all commands in one versioned document.

import { type Check, type Minimums, type Overview, overallOutcome, shortfalls } from '../checks/findings.js';

export interface ReportDocument {
  readonly formatVersion: 1;
  /** No check found a fault, and no coverage is below its minimum. */
  readonly ok: boolean;
  readonly outcome: Check['outcome'];
  readonly seed: number;
  readonly checks: readonly Omit<Check, 'section'>[];
  readonly coverage: Readonly<Record<string, { reached: number; total: number; missed: readonly string[] }>>;
  readonly shortfalls: readonly string[];
  readonly notices: readonly string[];
}

export function reportDocument(
  { checks, measures, notices }: Overview,
  seed: number,
  minimums: Minimums,
): ReportDocument {
  const outcome = overallOutcome(checks);
  const short = [...shortfalls(measures, minimums).values()];
  return {
    formatVersion: 1,
    ok: outcome !== 'fault' && short.length === 0,
    outcome,
    seed,
    checks: checks.map(({ section: _, ...check }) => check),
    coverage: Object.fromEntries(
      measures.map(({ key, reached, total, missed }) => [
        key,
        { reached, total, missed: missed.map(({ name }) => name) },
      ]),
    ),
    shortfalls: short,
    notices,
  };
}
