// report.json: the verdicts and coverage of all commands in one versioned document.

import {
  type Check,
  type Minimums,
  measureName,
  type Overview,
  overallOutcome,
  shortfalls,
  type Verdict,
} from '../checks/findings.js';

/** What the user asks of the results beyond that they hold no fault. */
export interface Demands {
  readonly minCoverage?: Minimums;
  readonly requireComplete?: boolean;
}

export interface ReportDocument {
  readonly formatVersion: 1;
  /** No check found a fault, and every demand is met. */
  readonly ok: boolean;
  readonly outcome: Check['outcome'];
  /** Every result is current, and has held or failed. */
  readonly complete: boolean;
  /** Of the latest `verify`. */
  readonly seed?: number;
  readonly checks: readonly Omit<Verdict, 'section'>[];
  readonly coverage: Readonly<
    Record<string, { reached: number; total: number; missed: readonly string[]; subject?: string }>
  >;
  readonly shortfalls: readonly string[];
  readonly notices: readonly string[];
}

export function reportDocument(
  { checks, measures, notices }: Overview,
  seed: number | undefined,
  { minCoverage = {}, requireComplete }: Demands,
): ReportDocument {
  const outcome = overallOutcome(checks);
  const complete = checks.every(({ current, recorded }) => current && recorded !== 'incomplete');
  const short = [...shortfalls(measures, minCoverage).values()];
  if (requireComplete && !complete)
    short.push('a result is unfinished or not current, and --require-complete is given');
  return {
    formatVersion: 1,
    ok: outcome !== 'fault' && short.length === 0,
    outcome,
    complete,
    seed,
    checks: checks.map(({ section: _, ...check }) => check),
    coverage: Object.fromEntries(
      measures.map((measure) => [
        measureName(measure),
        {
          reached: measure.reached,
          total: measure.total,
          missed: measure.missed.map(({ name }) => name),
          subject: measure.subject,
        },
      ]),
    ),
    shortfalls: short,
    notices,
  };
}
