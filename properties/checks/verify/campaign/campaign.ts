// The search for a failing scenario. Workers run batches at the same time, and the batches end in any order. They are
// summed in the order of their runs, so the result is the same however many workers there are.
//
// For example, if runs 400-599 show a fault while 200-399 are still going, that result waits. It is reported only if
// 200-399 pass; if they fail too, theirs is the fault that is reported.

import { type Batch, type BatchResult, batchesOf, type Plan } from '../batch.js';
import { advance, type Limits, type Progress } from '../progress.js';

/** What runs a campaign's batches: threads of this process, or workers behind a queue. */
export interface Workers {
  /** How many batches it can take at once just now. It grows as threads come up. */
  readonly capacity: number;
  /** Is told how long the search may last, before its first batch. */
  prepare?(limits: Limits): void;
  /** Undefined if the workers were halted before the batch had a result. */
  run(plan: Plan, batch: Batch): Promise<BatchResult | undefined>;
  /** Makes every batch under way end soon. The workers cannot be used afterwards. */
  halt(): void;
  /** After `halt`, ends the adapters of the other threads, and gives the failure of one that ends badly. */
  finish?(plan: Plan): Promise<Progress['failing']>;
  close(): Promise<void>;
}

export interface CampaignOptions extends Limits {
  /** The number of the campaign's first run; `runs` counts from there. */
  readonly first?: number;
  /** What is done already. The search goes on from there. */
  readonly progress: Progress;
  /** Called many times a second. What it is given covers the runs from `first` on without a gap. */
  readonly onProgress?: (progress: Progress) => void;
}

interface PendingBatch {
  readonly batch: Batch;
  result?: BatchResult;
  /** Set if the workers threw. */
  thrown?: { readonly error: unknown };
}

/** How often the time limit and the abort signal are looked at. */
const POLL_MS: number = 50;
/** How many results, for each batch under way, may wait for an earlier one. This is what keeps memory flat. */
const LOOKAHEAD: number = 8;

export async function runCampaign(workers: Workers, plan: Plan, options: CampaignOptions): Promise<Progress> {
  workers.prepare?.(options);
  const progress = await new Campaign(workers, plan, options).search();
  const failing = progress.failing ?? (await workers.finish?.(plan));
  return failing ? { ...progress, failing } : progress;
}

class Campaign {
  private wake: () => void = (): void => {};
  private readonly batches: Iterator<Batch>;
  private readonly deadline: number;
  /** Started and not yet summed, in the order of their runs. */
  private readonly pending: PendingBatch[] = [];
  private progress: Progress;
  private underWay: number = 0;
  private startsMore: boolean = true;

  constructor(
    private readonly workers: Workers,
    private readonly plan: Plan,
    private readonly options: CampaignOptions,
  ) {
    const { first = 0, runs = Number.POSITIVE_INFINITY, seconds = Number.POSITIVE_INFINITY, progress } = options;
    this.batches = batchesOf(first + progress.runs, first + runs);
    this.deadline = performance.now() + 1000 * seconds;
    this.progress = progress;
  }

  async search(): Promise<Progress> {
    const poll = setInterval((): void => this.wake(), POLL_MS);
    try {
      do {
        this.startBatches();
        if (this.pending.length > 0) await this.change();
        this.sum();
      } while (!this.isOver());
    } finally {
      clearInterval(poll);
      this.workers.halt();
      while (this.underWay > 0) await this.change();
    }
    this.sum();
    // If a limit cut an earlier batch short, a later batch's fault may not be the first. It is still reported.
    const later = this.pending.find(({ result }: PendingBatch): boolean => result?.failing !== undefined)?.result;
    return later && !this.progress.failing ? advance(this.progress, later) : this.progress;
  }

  private isOver(): boolean {
    const done = this.progress.failing !== undefined || (!this.startsMore && this.pending.length === 0);
    return done || this.options.signal?.aborted === true || performance.now() >= this.deadline;
  }

  private startBatches(): void {
    const { workers, pending } = this;
    while (this.startsMore && this.underWay < workers.capacity && pending.length < LOOKAHEAD * workers.capacity) {
      const next = this.batches.next();
      if (next.done) this.startsMore = false;
      else void this.runEntry({ batch: next.value });
    }
  }

  private async runEntry(entry: PendingBatch): Promise<void> {
    this.pending.push(entry);
    this.underWay++;
    try {
      entry.result = await this.workers.run(this.plan, entry.batch);
    } catch (error) {
      entry.thrown = { error };
    }
    if (entry.thrown || entry.result?.failing) this.startsMore = false;
    this.underWay--;
    this.wake();
  }

  private sum(): void {
    const { first = 0, onProgress } = this.options;
    while (!this.progress.failing && this.pending[0]?.batch.first === first + this.progress.runs) {
      const [{ result, thrown }] = this.pending;
      if (thrown) throw thrown.error;
      if (result === undefined) break;
      this.pending.shift();
      this.progress = advance(this.progress, result);
    }
    if (!this.progress.failing) onProgress?.(this.progress);
  }

  private change(): Promise<void> {
    return new Promise((resolve: () => void): void => {
      this.wake = resolve;
    });
  }
}
