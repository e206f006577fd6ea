// Arithmetic on coverage, and its growth.

import type { InstructionCoverage } from '../../../model/vocabulary/index.js';
import type { Coverage, GrowthPoint } from './result.js';

export type KernelCoverage = Pick<Coverage, 'model' | 'nucleus'>;

/** Numbers anywhere in the two are added, or subtracted if the sign is -1. */
function addCounts<Counts>(first: Counts, second: Counts, sign: number): Counts {
  if (typeof second === 'number') return (((first as number | undefined) ?? 0) + sign * second) as Counts;
  const sum = { ...first };
  for (const key in second) sum[key] = addCounts(sum[key], second[key], sign);
  return sum;
}

function combine<Part extends KernelCoverage>(first: Part, second: Part, sign: number): Part {
  const { nucleus, ...counts } = second;
  const sum = addCounts(first, counts as Part, sign);
  if (first.nucleus === undefined || nucleus === undefined) return sum;
  const instructions = first.nucleus.instructions.map((own: InstructionCoverage, index: number) => {
    const { runs, taken } = nucleus.instructions[index];
    return { ...own, runs: own.runs + sign * runs, taken: taken === null ? null : (own.taken ?? 0) + sign * taken };
  });
  return { ...sum, nucleus: { sources: nucleus.sources, instructions } };
}

export function sumCoverage<Part extends KernelCoverage>(first: Part, second: Part): Part {
  return combine(first, second, 1);
}

export function coverageSince<Part extends KernelCoverage>(now: Part, earlier: Part): Part {
  return combine(now, earlier, -1);
}

export function growthPoint(steps: number, { model, calls, sometimes }: Coverage): GrowthPoint {
  const reached = (counts: readonly number[]): number => counts.filter((count: number) => count > 0).length;
  return {
    steps,
    transitions: reached(Object.values(model.transitions)),
    statuses: reached(Object.values(calls).flatMap(Object.values)),
    sometimes: reached(Object.values(sometimes)),
  };
}

/** Keeps the points at which something new was reached, and the last. */
export function extendGrowth(growth: readonly GrowthPoint[], point: GrowthPoint): GrowthPoint[] {
  const level = ({ transitions, statuses, sometimes }: GrowthPoint): number => transitions + statuses + sometimes;
  const [earlier, last] = growth.slice(-2);
  const lastAddsNothing = last !== undefined && level(last) === level(earlier);
  return [...(lastAddsNothing ? growth.slice(0, -1) : growth), point];
}
