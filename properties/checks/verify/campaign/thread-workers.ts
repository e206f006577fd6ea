// Runs batches in this thread and in a pool of others. This thread has its kernels loaded, so it starts at once.

import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import type { Failing } from '../../../harness/shrinking/shrink.js';
import { startPool } from '../../../harness/threads/pool.js';
import type { Batch, BatchResult, Plan } from '../batch.js';
import type { Limits } from '../progress.js';
import type { KernelsUnderTest, SubjectSpec } from '../subject.js';
import type { Workers } from './campaign.js';
import { runTask, type ThreadTask } from './task.js';
import type { ThreadData } from './thread.js';

/** The other threads start after a delay, as they would only slow a short search. Even a long one may soon find a fault. */
const HEAD_START_MS: Readonly<Record<'usual' | 'longSearch', number>> = { usual: 1000, longSearch: 150 };
const LONG_SEARCH: Required<Pick<Limits, 'runs' | 'seconds'>> = { runs: 2000, seconds: 3 };

export class ThreadWorkers implements Workers {
  capacity: number = 1;
  private readonly halted: Int32Array = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private headStart: NodeJS.Timeout | undefined;
  private pool: Promise<Piscina<ThreadTask | undefined, BatchResult>> | undefined;
  private working: boolean = false;

  /** `subject` is this thread's, and `spec` is how the others make theirs. */
  constructor(
    private readonly subject: KernelsUnderTest,
    private readonly spec: SubjectSpec,
    // An adapter's process needs a core too.
    readonly workers: number = Math.ceil(availableParallelism() / (subject.adapter ? 2 : 1)),
  ) {
    this.startThreadsAfter(HEAD_START_MS.usual);
  }

  prepare({ runs = Number.POSITIVE_INFINITY, seconds = Number.POSITIVE_INFINITY }: Limits): void {
    if (runs >= LONG_SEARCH.runs && seconds >= LONG_SEARCH.seconds) this.startThreadsAfter(HEAD_START_MS.longSearch);
  }

  async run(plan: Plan, batch: Batch, finish: boolean = false): Promise<BatchResult> {
    const task = { plan, batch, finish };
    if (this.working) return (await this.threads()).run(task);
    this.working = true;
    try {
      return await runTask(this.subject, task, this.halted);
    } finally {
      this.working = false;
    }
  }

  /** Starts the other threads, and resolves once they can take batches. */
  async startThreads(): Promise<void> {
    // If they cannot start, the first batch that they are given reports it.
    await this.threads()
      .then((pool: Piscina): Promise<unknown> => pool.run(undefined))
      .catch((): void => {});
    this.capacity = this.workers;
  }

  /** The threads are idle by now, so each takes one of the empty batches. */
  async finish(plan: Plan): Promise<Failing | undefined> {
    const pool = this.subject.adapter && (await this.pool);
    if (pool === undefined) return undefined;
    const task = { plan, batch: { first: 0, end: 0 }, finish: true };
    const results = await Promise.all(pool.threads.map((): Promise<BatchResult> => pool.run(task)));
    return results.find(({ failing }: BatchResult) => failing)?.failing;
  }

  halt(): void {
    clearTimeout(this.headStart);
    Atomics.store(this.halted, 0, 1);
  }

  async close(): Promise<void> {
    this.halt();
    await (await this.pool)?.destroy();
  }

  private startThreadsAfter(milliseconds: number): void {
    clearTimeout(this.headStart);
    if (this.workers > 1) this.headStart = setTimeout((): void => void this.startThreads(), milliseconds);
  }

  private threads(): Promise<Piscina<ThreadTask | undefined, BatchResult>> {
    const data: ThreadData = { spec: this.spec, halted: this.halted };
    this.pool ??= startPool(new URL('./thread.js', import.meta.url), this.workers - 1, data);
    return this.pool;
  }
}
