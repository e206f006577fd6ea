// A batch as a thread runs it, whether that is the main thread or one of the pool.

import { failingAtExit } from '../adapter-exit.js';
import { type Batch, type BatchResult, type Plan, runBatch } from '../batch.js';
import type { KernelsUnderTest } from '../subject.js';

export interface ThreadTask {
  readonly plan: Plan;
  readonly batch: Batch;
  /** The adapter is ended after the batch, and must end well. */
  readonly finish?: boolean;
}

/** It ends early once `halted` holds 1. */
export async function runTask(
  subject: KernelsUnderTest,
  { plan, batch, finish }: ThreadTask,
  halted: Int32Array,
): Promise<BatchResult> {
  const result = await runBatch(subject, plan, batch, (): boolean => Atomics.load(halted, 0) === 1);
  const failing = finish && !result.failing ? await failingAtExit(subject) : undefined;
  return failing ? { ...result, failing } : result;
}
