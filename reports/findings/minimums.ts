import { percent } from '../numbers.js';
import type { Measure, MeasureKey } from './findings.js';

/** Percentages. `all` holds for each kind of coverage that has no minimum of its own. */
export type Minimums = Readonly<Partial<Record<MeasureKey | 'all', number>>>;

export interface Shortfall extends Measure {
  readonly minimum: number;
}

export function shortfalls(measures: readonly Measure[], minimums: Minimums): Shortfall[] {
  return measures
    .map((measure) => ({ ...measure, minimum: minimums[measure.key as MeasureKey] ?? minimums.all ?? 0 }))
    .filter(({ reached, total, minimum }) => 100 * reached < minimum * total);
}

export function describeShortfall({ key, reached, total, minimum }: Shortfall): string {
  return `coverage of ${key} is ${percent(reached, total)} (${reached} of ${total}), below the minimum of ${minimum}%`;
}
