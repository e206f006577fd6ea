import type { Plan } from '../batch.js';
import type { Progress } from '../progress.js';
import type { VerifyResult } from '../result.js';

/** `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** What a campaign is: the same for each of its shards and sittings, but for `shard` itself. */
export interface CampaignSpec extends Plan {
  readonly build: string;
  /** Of all shards together. */
  readonly runs?: number;
  /** For each shard and each sitting. */
  readonly seconds?: number;
  readonly shard?: Shard;
}

export interface Checkpoint {
  readonly charter: CampaignSpec;
  readonly progress: Progress;
  readonly secondsSpent: number;
}

export interface ShardResult {
  readonly charter: CampaignSpec & { readonly shard: Shard };
  readonly result: VerifyResult;
}
