import type { Plan } from '../verify/batch.js';
import type { VerifyResult } from '../verify/result.js';
import type { Progress } from '../verify/search.js';

/** `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** What a campaign is: the same for each of its shards and sittings, but for `shard` itself. */
export interface Charter extends Plan {
  readonly build: string;
  /** Of all shards together. */
  readonly runs?: number;
  /** For each shard and each sitting. */
  readonly seconds?: number;
  readonly shard?: Shard;
}

export interface Checkpoint {
  readonly charter: Charter;
  readonly progress: Progress;
  readonly secondsSpent: number;
}

export interface ShardResult {
  readonly charter: Charter & { readonly shard: Shard };
  readonly result: VerifyResult;
}
