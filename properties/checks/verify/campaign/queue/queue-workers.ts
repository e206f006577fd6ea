// Batches as BullMQ jobs. A batch may be run twice, as when its worker dies, but it is asked for once and so is
// counted once; and it is asked for again until it has a result, so none is lost.

import { randomUUID } from 'node:crypto';
import type { Job, Queue, QueueEvents } from 'bullmq';
import { InputError } from '../../../../../model/vocabulary/index.js';
import type { Batch, BatchResult, Plan } from '../../batch.js';
import type { Workers } from '../campaign.js';
import { type BatchJob, disconnect, type Link, QUEUE_NAME, REFUSAL, within } from './connection.js';

export interface QueueWorkersOptions {
  readonly build: string;
  /** How many jobs are out at once. */
  readonly capacity?: number;
  /** How long workers may refuse jobs, with none accepted yet, before the campaign gives up. */
  readonly patienceMs?: number;
  readonly warn: (message: string) => void;
}

const DEFAULT_CAPACITY: number = 64;
const DEFAULT_PATIENCE_MS: number = 20_000;
/** Events can be missed, and a server that restarts may forget its jobs. */
const RECHECK_MS: number = 5000;
const CLOSE_MS: number = 500;
/** For the results of a campaign that was killed before it could collect them. */
const KEPT: { readonly age: number } = { age: 3600 };
/** Each event of a completed job holds its whole result. */
const MAX_EVENTS: number = 1000;

export class QueueWorkers implements Workers {
  readonly capacity: number;
  private readonly queue: Queue<BatchJob, BatchResult>;
  private readonly events: QueueEvents;
  private readonly campaign: string = randomUUID();
  /** For each job that is out, by id, how to stop waiting for it. */
  private readonly waits: Map<string, (outcome: Promise<undefined> | undefined) => void> = new Map();
  private readonly refusals: Set<string> = new Set();
  private firstRefusalAt: number | undefined;
  private everServed: boolean = false;
  private halted: boolean = false;
  private outcome: Promise<undefined> | undefined;

  constructor(
    private readonly link: Link,
    private readonly options: QueueWorkersOptions,
  ) {
    const { bullmq, redis: connection, lost } = link;
    this.capacity = options.capacity ?? DEFAULT_CAPACITY;
    this.queue = new bullmq.Queue(QUEUE_NAME, { connection, streams: { events: { maxLen: MAX_EVENTS } } });
    this.events = new bullmq.QueueEvents(QUEUE_NAME, { connection });
    for (const emitter of [this.queue, this.events] as NodeJS.EventEmitter[])
      emitter.setMaxListeners(0).on('error', link.report);
    lost.catch((): void => this.abandon(lost));
  }

  run(plan: Plan, batch: Batch): Promise<BatchResult | undefined> {
    if (this.halted) return this.outcome ?? Promise.resolve(undefined);
    const id = `${this.campaign}-${batch.first}`;
    return new Promise(
      (resolve: (result?: BatchResult | Promise<undefined>) => void, reject: (error: unknown) => void): void => {
        this.waits.set(id, resolve);
        this.obtain(id, { build: this.options.build, plan, batch }).then(resolve, (error: Error): void => {
          this.link.report(error);
          // The link's account of a refusal, which names the server, comes first.
          setImmediate(reject, error);
        });
      },
    );
  }

  halt(): void {
    this.abandon(undefined);
  }

  async close(): Promise<void> {
    this.halt();
    const withdrawn = Promise.allSettled(
      [...this.waits.keys()].map((id: string): Promise<number> => this.queue.remove(id)),
    );
    await disconnect(this.link, Promise.all([withdrawn, this.events.close()]));
    await within(CLOSE_MS, this.queue.close());
  }

  private abandon(outcome: Promise<undefined> | undefined): void {
    this.halted = true;
    this.outcome ??= outcome;
    for (const settle of this.waits.values()) settle(outcome);
  }

  private async obtain(jobId: string, data: BatchJob): Promise<BatchResult | undefined> {
    while (!this.halted) {
      // Adding a job that is there already does nothing.
      const job = await this.queue.add('batch', data, { jobId, removeOnComplete: KEPT, removeOnFail: KEPT });
      const result = await job
        .waitUntilFinished(this.events, RECHECK_MS)
        .catch((): Promise<undefined> => this.handleFailure(job));
      if (result === undefined) continue;
      this.everServed = true;
      await this.queue.remove(jobId);
      this.waits.delete(jobId);
      return result;
    }
    return undefined;
  }

  /** A job that was refused is withdrawn, to be offered again. One that failed otherwise would only fail again. */
  private async handleFailure({ id = '' }: Job): Promise<undefined> {
    const reason = this.halted ? undefined : (await this.queue.getJob(id))?.failedReason;
    if (!reason) return undefined;
    if (!reason.startsWith(REFUSAL))
      throw new InputError(`a worker could not run its job: ${reason}`, 'See what the worker printed.');
    const { build, warn, patienceMs = DEFAULT_PATIENCE_MS } = this.options;
    const message = `a job of build ${build} was ${reason}`;
    this.firstRefusalAt ??= performance.now();
    if (!this.everServed && performance.now() - this.firstRefusalAt >= patienceMs) {
      throw new InputError(
        `${message}, and no other has taken one`,
        'Run the same termes everywhere, with the same --nucleus or --adapter.',
      );
    }
    if (!this.refusals.has(reason)) warn(message);
    this.refusals.add(reason);
    await this.queue.remove(id);
    return undefined;
  }
}
