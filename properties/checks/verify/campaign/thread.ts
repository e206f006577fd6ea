// What each thread of the pool runs. It sets up its own kernels, or its own adapter, once.

import { workerData } from 'piscina';
import type { BatchResult } from '../batch.js';
import { openSubject, type SubjectSpec } from '../subject.js';
import { runTask, type ThreadTask } from './task.js';

export interface ThreadData {
  readonly spec: SubjectSpec;
  /** Shared with the main thread, which sets it to 1. */
  readonly halted: Int32Array;
}

const { spec, halted }: ThreadData = workerData;
const subject = await openSubject(spec);

/** With no task it only shows that the thread is up. */
export default async function work(task?: ThreadTask): Promise<BatchResult | undefined> {
  return task && runTask(subject, task, halted);
}
