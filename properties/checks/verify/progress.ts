// What a search has found so far, which is the sum of its batches, and the limits that end it.

import type { Failing } from '../../harness/shrinking/shrink.js';
import type { BatchResult } from './batch.js';
import { coverageSince, extendGrowth, growthPoint, sumCoverage } from './coverage.js';
import type { VerifyResult } from './result.js';
import type { KernelsUnderTest } from './subject.js';
import { Tally } from './tally.js';

export interface Progress extends Pick<VerifyResult, 'runs' | 'steps' | 'coverage' | 'growth'> {
  readonly failing?: Failing;
}

export interface Limits {
  readonly runs?: number;
  readonly seconds?: number;
  /** Ends the search with the results so far. */
  readonly signal?: AbortSignal;
}

export function noProgress({ openingCoverage }: KernelsUnderTest): Progress {
  const coverage = { ...coverageSince(openingCoverage, openingCoverage), ...new Tally().coverage() };
  return { runs: 0, steps: 0, coverage, growth: [] };
}

export function advance(progress: Progress, batch: BatchResult): Progress {
  const steps = progress.steps + batch.steps;
  const coverage = sumCoverage(progress.coverage, batch.coverage);
  const growth = extendGrowth(progress.growth, growthPoint(steps, coverage));
  return { runs: progress.runs + batch.runs, steps, coverage, growth, failing: batch.failing };
}
