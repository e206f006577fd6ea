// Takes batches off the queue and runs them on the threads of this machine.

import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import type { Job } from 'bullmq';
import type { BatchResult } from '../../batch.js';
import type { ThreadWorkers } from '../thread-workers.js';
import { type BatchJob, disconnect, type Link, QUEUE_NAME, REFUSAL } from './connection.js';

export interface WorkerOptions {
  readonly build: string;
  /** Throws unless the data is a sound job. Whoever can reach Redis can put anything there. */
  readonly check: (data: unknown) => BatchJob;
  /** Makes the worker finish the jobs that it has, and return. */
  readonly signal: AbortSignal;
  readonly onJob: (job: BatchJob, result: BatchResult) => void;
  readonly warn: (message: string) => void;
  /** A job whose worker has been silent for this long goes to another. */
  readonly lockMs?: number;
}

const DEFAULT_LOCK_MS: number = 10_000;
/** How long a worker that is told to stop waits for a silent server. */
const PATIENCE_MS: number = 2000;
const POLL_MS: number = 100;
/** If so many workers have died on one job, the job is probably the cause. */
const MAX_STALLS: number = 20;
/** Refusing is quicker than working, and must not keep jobs from the workers that would run them. */
const REST_AFTER_REFUSAL_MS: number = 1000;

export async function serveQueue(link: Link, threads: ThreadWorkers, options: WorkerOptions): Promise<void> {
  const { build, check, signal, onJob, warn, lockMs = DEFAULT_LOCK_MS } = options;
  const refused = new Set<string>();
  const work = async ({ data }: Job): Promise<BatchResult> => {
    if (data?.build !== build) {
      const theirs = String(data?.build);
      if (!refused.has(theirs)) warn(`refusing jobs of build ${theirs}: this worker is of build ${build}`);
      refused.add(theirs);
      await setTimeout(REST_AFTER_REFUSAL_MS);
      throw new Error(REFUSAL + build);
    }
    const job = check(data);
    // Nobody would hear of an adapter that ends badly after the campaign, so it is ended after each job.
    const result = await threads.run(job.plan, job.batch, true);
    onJob(job, result);
    return result;
  };
  const worker = new link.bullmq.Worker(QUEUE_NAME, work, {
    connection: link.redis,
    concurrency: threads.workers,
    lockDuration: lockMs,
    stalledInterval: lockMs / 2,
    maxStalledCount: MAX_STALLS,
  });
  worker.on('error', link.report);
  worker.on('failed', (_: unknown, { message }: Error): void => {
    if (!message.startsWith(REFUSAL)) warn(`a job failed: ${message}`);
  });
  try {
    await Promise.race([signal.aborted || once(signal, 'abort'), link.lost]);
    const closed = worker.close().then((): boolean => true);
    // Its jobs cannot be handed in to a server that does not answer. They go to another worker.
    while (!(await Promise.race([closed, link.lost, setTimeout(POLL_MS, false)])) && link.silenceMs() < PATIENCE_MS);
  } finally {
    await disconnect(link, worker.close(true));
  }
}
