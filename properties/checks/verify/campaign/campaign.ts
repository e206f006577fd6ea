// The search, spread over a crew. Batches end in any order but are summed in the order of their runs, and the first
// fault is the one with the lowest run number. So the outcome is that of one thread, whatever the crew.

import { type Batch, type BatchResult, batchesOf, type Plan } from '../batch.js';
import { advance, type Limits, type Progress } from '../search.js';
import type { Workers } from './workers.js';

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
  outcome?: { readonly result?: BatchResult } | { readonly error: unknown };
}

const BEAT_MS: number = 50;
/** How many results, for each batch under way, may wait for an earlier one. This is what keeps memory flat. */
const LOOKAHEAD: number = 8;

export async function runCampaign(crew: Workers, plan: Plan, options: CampaignOptions): Promise<Progress> {
  const campaign = new Campaign(crew, plan, options);
  const beat = setInterval((): void => campaign.wake(), BEAT_MS);
  try {
    return await campaign.search();
  } finally {
    clearInterval(beat);
  }
}

class Campaign {
  wake: () => void = (): void => {};
  private readonly batches: Iterator<Batch>;
  private readonly deadline: number;
  /** Launched and not yet summed, in the order of their runs. */
  private readonly flights: PendingBatch[] = [];
  private progress: Progress;
  private underWay: number = 0;
  private launching: boolean = true;

  constructor(
    private readonly crew: Workers,
    private readonly plan: Plan,
    private readonly options: CampaignOptions,
  ) {
    const { first = 0, runs = Number.POSITIVE_INFINITY, seconds = Number.POSITIVE_INFINITY, progress } = options;
    this.batches = batchesOf(first + progress.runs, first + runs);
    this.deadline = performance.now() + 1000 * seconds;
    this.progress = progress;
  }

  async search(): Promise<Progress> {
    try {
      do {
        this.launch();
        if (this.flights.length > 0) await this.change();
        this.sum();
      } while (!this.isOver());
    } finally {
      this.crew.halt();
      while (this.underWay > 0) await this.change();
    }
    this.sum();
    // A fault beyond a gap may not be the first, but it is a fault.
    const stray = this.flights.map(resultOf).find((result?: BatchResult): boolean => result?.failing !== undefined);
    return stray && !this.progress.failing ? advance(this.progress, stray) : this.progress;
  }

  private isOver(): boolean {
    const done = this.progress.failing !== undefined || (!this.launching && this.flights.length === 0);
    return done || this.options.signal?.aborted === true || performance.now() >= this.deadline;
  }

  private launch(): void {
    const { crew, flights } = this;
    while (this.launching && this.underWay < crew.capacity && flights.length < LOOKAHEAD * crew.capacity) {
      const next = this.batches.next();
      if (next.done) this.launching = false;
      else void this.fly({ batch: next.value });
    }
  }

  private async fly(flight: PendingBatch): Promise<void> {
    this.flights.push(flight);
    this.underWay++;
    try {
      flight.outcome = { result: await this.crew.run(this.plan, flight.batch) };
    } catch (error) {
      flight.outcome = { error };
    }
    if ('error' in flight.outcome || flight.outcome.result?.failing) this.launching = false;
    this.underWay--;
    this.wake();
  }

  private sum(): void {
    const { first = 0, onProgress } = this.options;
    while (!this.progress.failing && this.flights[0]?.batch.first === first + this.progress.runs) {
      const [flight] = this.flights;
      if (flight.outcome && 'error' in flight.outcome) throw flight.outcome.error;
      const result = resultOf(flight);
      if (result === undefined) break;
      this.flights.shift();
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

function resultOf({ outcome }: PendingBatch): BatchResult | undefined {
  return outcome && 'result' in outcome ? outcome.result : undefined;
}
