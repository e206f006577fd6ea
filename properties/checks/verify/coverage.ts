// Arithmetic on coverage.

import type { InstructionCoverage } from '../../../model/vocabulary/index.js';
import type { Coverage } from './result.js';

export type KernelCoverage = Pick<Coverage, 'model' | 'nucleus'>;

/** Numbers anywhere in the two are added, or subtracted if the sign is -1. */
function addCounts<Counts>(first: Counts, second: Counts, sign: number): Counts {
  if (typeof second === 'number') return (((first as number | undefined) ?? 0) + sign * second) as Counts;
  const sum = { ...first };
  for (const key in second) sum[key] = addCounts(sum[key], second[key], sign);
  return sum;
}

export function sumCoverage<Part extends KernelCoverage>(first: Part, second: Part, sign: 1 | -1 = 1): Part {
  const { nucleus, ...counts } = second;
  const sum = addCounts(first, counts as Part, sign);
  if (first.nucleus === undefined || nucleus === undefined) return sum;
  const instructions = first.nucleus.instructions.map((own: InstructionCoverage, index: number) => {
    const { runs, taken } = nucleus.instructions[index];
    return { ...own, runs: own.runs + sign * runs, taken: taken === null ? null : (own.taken ?? 0) + sign * taken };
  });
  return { ...sum, nucleus: { sources: nucleus.sources, instructions } };
}

export function coverageSince<Part extends KernelCoverage>(now: Part, earlier: Part): Part {
  return sumCoverage(now, earlier, -1);
}
