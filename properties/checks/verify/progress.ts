// What a search has found so far, which is the sum of its batches, and the limits that end it.

import type { GenerationLimits } from '../../harness/generation/scenarios.js';
import type { Failing } from '../../harness/shrinking/shrink.js';
import { type BatchResult, Tally } from './batch.js';
import { coverageSince, sumCoverage } from './coverage.js';
import { rulesWithin, withinReach } from './reach.js';
import type { Coverage, GrowthPoint, VerifyResult } from './result.js';
import type { KernelsUnderTest } from './subject.js';

export interface Progress extends Pick<VerifyResult, 'runs' | 'steps' | 'coverage' | 'growth'> {
  readonly failing?: Failing;
}

export interface Limits {
  readonly runs?: number;
  readonly seconds?: number;
  /** Ends the search with the results so far. */
  readonly signal?: AbortSignal;
}

export function noProgress(subject: KernelsUnderTest, limits: GenerationLimits = {}): Progress {
  const { openingCoverage } = subject.under(rulesWithin(limits));
  const none = coverageSince(openingCoverage, openingCoverage);
  const coverage = { ...none, model: withinReach(none.model, limits), ...new Tally(limits).coverage() };
  return { runs: 0, steps: 0, coverage, growth: [] };
}

export function advance(progress: Progress, batch: BatchResult): Progress {
  const steps = progress.steps + batch.steps;
  const coverage = sumCoverage(progress.coverage, batch.coverage);
  const growth = extendGrowth(progress.growth, growthPoint(steps, coverage));
  return { runs: progress.runs + batch.runs, steps, coverage, growth, failing: batch.failing };
}

function growthPoint(steps: number, { model, calls, sometimes }: Coverage): GrowthPoint {
  const reached = (counts: readonly number[]): number => counts.filter((count: number) => count > 0).length;
  return {
    steps,
    transitions: reached(Object.values(model.transitions)),
    statuses: reached(Object.values(calls).flatMap(Object.values)),
    sometimes: reached(Object.values(sometimes)),
  };
}

/** Keeps the points at which something new was reached, and the last. */
function extendGrowth(growth: readonly GrowthPoint[], point: GrowthPoint): GrowthPoint[] {
  const level = ({ transitions, statuses, sometimes }: GrowthPoint): number => transitions + statuses + sometimes;
  const [earlier, last] = growth.slice(-2);
  const lastAddsNothing = last !== undefined && level(last) === level(earlier);
  return [...(lastAddsNothing ? growth.slice(0, -1) : growth), point];
}
