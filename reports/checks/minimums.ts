import { percent } from '../text/numbers.js';
import type { Measure, MeasureKey } from './findings.js';

/** Percentages. `all` holds for each kind of coverage that was measured and has no minimum of its own. */
export type Minimums = Readonly<Partial<Record<MeasureKey | 'all', number>>>;

/** A sentence for each kind of coverage that falls short. What was asked for and not measured falls short too. */
export function shortfalls(measures: readonly Measure[], minimums: Minimums): Map<string, string> {
  const short = new Map<string, string>();
  for (const { key, reached, total } of measures) {
    const minimum = minimums[key as MeasureKey] ?? minimums.all ?? 0;
    if (100 * reached >= minimum * total) continue;
    short.set(
      key,
      `coverage of ${key} is ${percent(reached, total)} (${reached} of ${total}), below the minimum of ${minimum}%`,
    );
  }
  for (const [kind, minimum] of Object.entries(minimums)) {
    if (minimum === 0 || measures.some(({ key }) => kind === 'all' || key === kind)) continue;
    short.set(kind, `${kind === 'all' ? 'coverage' : `coverage of ${kind}`} was not measured in this run`);
  }
  return short;
}
