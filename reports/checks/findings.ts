// What every result comes down to. The top of the page, the summary, JUnit and `--min-coverage` read only this.

import { percent } from '../text/numbers.js';

/** One command's verdict. An `incomplete` one found no fault, but was cut short and shows less than it set out to. */
export interface Check {
  readonly command: string;
  readonly outcome: 'held' | 'fault' | 'incomplete';
  /** One sentence: what was checked, or what went wrong. */
  readonly summary: string;
  readonly seconds?: number;
  /** Plain text that lets a reader of a CI log act on a fault. */
  readonly detail?: string;
  /** The id of the section that has the rest. */
  readonly section: string;
}

/** What a result is about, and whether it is still true of that. */
export interface Scope {
  readonly subject: string;
  readonly bounds: string;
  /** It has a subject, and that is as it was. */
  readonly current: boolean;
  /** What has changed since, as a clause. */
  readonly outOfDate?: string;
  /** Where it is saved. */
  readonly file: string;
}

/** A verdict as the report gives it: a pass that is not current counts as `incomplete`. */
export interface Verdict extends Check, Scope {
  /** What the check itself said. */
  readonly recorded: Check['outcome'];
}

export const MEASURE_KEYS = ['states', 'transitions', 'statuses', 'sometimes', 'instructions', 'branches'] as const;
export type MeasureKey = (typeof MEASURE_KEYS)[number];

/** One kind of coverage. */
export interface Measure {
  readonly key: MeasureKey | `${string}-${MeasureKey}`;
  readonly title: string;
  /** Whose it is, where the report has coverage of several subjects. */
  readonly subject?: string;
  /** It is not of the latest result of its check, and goes by its subject as well as its key. */
  readonly further?: boolean;
  readonly reached: number;
  readonly total: number;
  readonly missed: readonly Miss[];
  readonly section: string;
}

export interface Miss {
  readonly name: string;
  /** The id of the element that shows it, where that is finer than the section. */
  readonly anchor?: string;
}

export interface Findings {
  readonly checks: readonly Verdict[];
  readonly measures: readonly Measure[];
}

export interface Overview extends Findings {
  /** Of the result that decides the verdict. */
  readonly bounds: readonly (readonly [string, string])[];
  /** Commands that have no result here. */
  readonly notRun: readonly string[];
  /** Warnings about the result files. */
  readonly notices: readonly string[];
}

export function measureOf(
  heading: Pick<Measure, 'key' | 'title' | 'section'>,
  items: readonly (Miss & { readonly hits: number })[],
): Measure {
  const missed = items.filter(({ hits }) => hits === 0).map(({ name, anchor }) => ({ name, anchor }));
  return { ...heading, reached: items.length - missed.length, total: items.length, missed };
}

export function overallOutcome(checks: readonly Check[]): Check['outcome'] {
  const some = (outcome: Check['outcome']): boolean => checks.some((check) => check.outcome === outcome);
  if (some('fault')) return 'fault';
  return some('incomplete') || checks.length === 0 ? 'incomplete' : 'held';
}

export const HEADLINES: Record<Check['outcome'], string> = {
  held: 'No fault found',
  fault: 'A fault was found',
  incomplete: 'Not fully checked',
};

const OUTCOME_WORDS: Record<Check['outcome'], string> = {
  held: 'held',
  fault: 'fault',
  incomplete: 'did not finish',
};

export function verdictWords({ recorded, current, outOfDate }: Omit<Verdict, 'section'>): string {
  if (current) return OUTCOME_WORDS[recorded];
  const doubt = outOfDate === undefined ? 'subject unknown' : 'out of date';
  return recorded === 'held' ? doubt : `${OUTCOME_WORDS[recorded]}, ${doubt}`;
}

export function describeScope({ subject, bounds }: Scope): string {
  return bounds === '' ? subject : `${subject} (${bounds})`;
}

/** Of the worst results, the first that is current. */
export function decidingVerdict(checks: readonly Verdict[]): Verdict | undefined {
  const worst = checks.filter(({ outcome }) => outcome === overallOutcome(checks));
  return worst.find(({ current }) => current) ?? worst[0];
}

export function measureName({ key, subject, further }: Measure): string {
  return further ? `${key} of ${subject}` : key;
}

export function measureTitle({ title, subject }: Measure): string {
  return subject === undefined ? title : `${title}, ${subject}`;
}

/** Percentages. `all` holds for each kind of coverage that was measured and has no minimum of its own. */
export type Minimums = Readonly<Partial<Record<MeasureKey | 'all', number>>>;

/** A sentence for each kind of coverage that falls short. What was asked for and not measured falls short too. */
export function shortfalls(measures: readonly Measure[], minimums: Minimums): Map<string, string> {
  const short = new Map<string, string>();
  for (const measure of measures) {
    const { key, reached, total } = measure;
    const minimum = minimums[key as MeasureKey] ?? minimums.all ?? 0;
    if (100 * reached >= minimum * total) continue;
    short.set(
      measureName(measure),
      `coverage of ${measureName(measure)} is ${percent(reached, total)} (${reached} of ${total}), below the minimum of ${minimum}%`,
    );
  }
  for (const [kind, minimum] of Object.entries(minimums)) {
    if (minimum === 0 || measures.some(({ key }) => kind === 'all' || key === kind)) continue;
    short.set(kind, `${kind === 'all' ? 'coverage' : `coverage of ${kind}`} was not measured in this run`);
  }
  return short;
}
