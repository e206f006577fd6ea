import type { Batch, BatchResult, Plan } from '../batch.js';

/** Whoever runs a campaign's batches: threads of this process, or workers behind a queue. */
export interface Workers {
  /** How many batches it can take at once just now. It grows as threads come up. */
  readonly capacity: number;
  /** Undefined if the workers were halted before the batch had a result. */
  run(plan: Plan, batch: Batch): Promise<BatchResult | undefined>;
  /** Makes every batch under way end soon. The workers cannot be used afterwards. */
  halt(): void;
  close(): Promise<void>;
}
