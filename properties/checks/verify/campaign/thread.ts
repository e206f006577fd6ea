// What each thread of the pool runs. It sets up its own kernels, or its own adapter, once.

import { workerData } from 'piscina';
import { runAndFinish } from '../adapter-exit.js';
import { type Batch, type BatchResult, type Plan, runBatch } from '../batch.js';
import { openSubject, type SubjectSpec } from '../subject.js';

export interface ThreadData {
  readonly spec: SubjectSpec;
  /** Shared with the main thread, which sets it to 1. */
  readonly halted: Int32Array;
}

export interface ThreadTask {
  readonly plan: Plan;
  readonly batch: Batch;
  /** The adapter is ended after the batch, and must end well. */
  readonly finish?: boolean;
}

const { spec, halted }: ThreadData = workerData;
const subject = await openSubject(spec);

/** With no task it only shows that the thread is up. */
export default async function work(task?: ThreadTask): Promise<BatchResult | undefined> {
  return (
    task &&
    (task.finish ? runAndFinish : runBatch)(
      subject,
      task.plan,
      task.batch,
      (): boolean => Atomics.load(halted, 0) === 1,
    )
  );
}
