// A shard is a stretch of run numbers, so shards summed in order give exactly what one machine would have found.

import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../../model/vocabulary/index.js';
import { advance } from '../progress.js';
import type { VerifyResult } from '../result.js';
import type { CampaignSpec, ShardResult } from './result.js';

/** A seed gives this many different runs. */
const DISTINCT_RUNS: number = 2 ** 32;
const MISSING_NAMED: number = 10;

const TERMS = {
  build: 'kernel build',
  seed: 'seed',
  calls: 'choice of calls',
  system: 'system',
  runs: 'number of runs',
} as const satisfies Partial<Record<keyof CampaignSpec, string>>;

export interface FiledShard extends ShardResult {
  readonly file: string;
}

/** The runs that fall to this shard; `runs` is absent if only time bounds them. */
export function shareOf({ runs, shard = { index: 1, count: 1 } }: CampaignSpec): { first: number; runs?: number } {
  const boundary = (index: number): number => Math.floor(((runs ?? DISTINCT_RUNS) * index) / shard.count);
  const first = boundary(shard.index - 1);
  return { first, runs: runs && boundary(shard.index) - first };
}

/** In words, the first thing that makes them different campaigns. */
export function differenceBetween(one: CampaignSpec, other: CampaignSpec): string | undefined {
  const keys = Object.keys(TERMS) as (keyof typeof TERMS)[];
  const key = keys.find((each: keyof typeof TERMS): boolean => !isDeepStrictEqual(one[each], other[each]));
  if (key === undefined) return one.shard?.count === other.shard?.count ? undefined : 'number of shards';
  const shown = key === 'calls' || key === 'system' ? '' : ` (${one[key] ?? 'none'}, not ${other[key] ?? 'none'})`;
  return TERMS[key] + shown;
}

/** As a single campaign would, it stops at the first fault: later shards then add nothing. */
export function mergeShards(shards: readonly FiledShard[]): VerifyResult {
  const results = inOrder(shards).map(({ result }: FiledShard): VerifyResult => result);
  const sum = results.reduce((earlier: VerifyResult, next: VerifyResult): VerifyResult => {
    if (!earlier.ok) return earlier;
    const { failing: _, ...progress } = advance(earlier, next);
    const stoppedBy = next.stoppedBy === 'runs' ? earlier.stoppedBy : next.stoppedBy;
    return { ...next, ...progress, stoppedBy, seconds: Math.round(1000 * (earlier.seconds + next.seconds)) / 1000 };
  });
  return { ...sum, bounds: { ...sum.bounds, runs: shards[0].charter.runs } };
}

function inOrder(shards: readonly FiledShard[]): FiledShard[] {
  const [first] = shards;
  const { count } = first.charter.shard;
  const byIndex = new Map<number, FiledShard>();
  for (const shard of shards) {
    checkBelongs(shard, first, byIndex.get(shard.charter.shard.index));
    byIndex.set(shard.charter.shard.index, shard);
  }
  const indexes = Array.from({ length: count }, (_: unknown, at: number): number => at + 1);
  const missing = indexes.filter((index: number): boolean => !byIndex.has(index));
  if (missing.length === 0) return indexes.map((index: number): FiledShard => byIndex.get(index) as FiledShard);
  const named = `${missing.slice(0, MISSING_NAMED).join(', ')}${missing.length > MISSING_NAMED ? ', ...' : ''}`;
  throw new InputError(
    `of ${count} shards, ${missing.length === 1 ? `shard ${named} is` : `shards ${named} are`} missing`,
    'Give every shard: a verdict on some of them is not a verdict on the campaign.',
  );
}

function checkBelongs({ file, charter, result }: FiledShard, first: FiledShard, duplicate?: FiledShard): void {
  const difference = differenceBetween(charter, first.charter);
  if (difference !== undefined) {
    throw new InputError(
      `differs from ${first.file} in its ${difference}`,
      'Run every shard with the same build and options.',
      { file },
    );
  }
  if (duplicate) {
    throw new InputError(`is shard ${charter.shard.index}, and so is ${duplicate.file}`, 'Give each shard once.', {
      file,
    });
  }
  if (result.stoppedBy === 'interrupt') {
    throw new InputError('is of a shard that was interrupted', 'Finish it with termes verify --resume.', { file });
  }
}
