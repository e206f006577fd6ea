// The search for a failing scenario: batches in order, summed until one fails or a bound is met.

import { setImmediate } from 'node:timers/promises';
import type { Failing } from '../../harness/shrinking/shrink.js';
import { type BatchResult, batchesOf, type Plan, runBatch } from './batch.js';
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

/** Searches in this thread. */
export async function search(
  subject: KernelsUnderTest,
  plan: Plan,
  { runs, seconds, signal }: Limits,
): Promise<Progress> {
  const deadline = performance.now() + 1000 * (seconds ?? Number.POSITIVE_INFINITY);
  const shouldStop = (): boolean => signal?.aborted || performance.now() >= deadline;
  let progress = noProgress(subject);
  for (const batch of batchesOf(0, runs)) {
    progress = advance(progress, await runBatch(subject, plan, batch, shouldStop));
    // Lets a signal or a timer be noticed.
    await setImmediate();
    if (progress.failing !== undefined || shouldStop()) break;
  }
  return progress;
}
