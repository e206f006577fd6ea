// A shard is a stretch of run numbers, so shards summed in order give exactly what one machine would have found.

import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../../../model/vocabulary/index.js';
import type { Plan } from '../batch.js';
import { advance, type Progress } from '../progress.js';
import type { VerifyResult } from '../result.js';

/** A seed gives this many different runs. */
const DISTINCT_RUNS: number = 2 ** 32;
const MISSING_NAMED: number = 10;

const TERMS = {
  build: 'kernel build',
  seed: 'seed',
  rules: 'rules',
  calls: 'choice of calls',
  interrupts: 'sends from interrupts',
  system: 'system',
  runs: 'number of runs',
} as const satisfies Partial<Record<keyof CampaignSpec, string>>;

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
  /** The same in every sitting of one campaign. The first release wrote neither this nor the next. */
  readonly id?: string;
  /** The file that the system came from. */
  readonly systemFile?: string;
}

export interface ShardResult {
  readonly charter: CampaignSpec & { readonly shard: Shard };
  readonly result: VerifyResult;
  /** As the command line recorded it. The first release did not. */
  readonly subject?: unknown;
}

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
  const shown = ['rules', 'calls', 'interrupts', 'system'].includes(key)
    ? ''
    : ` (${one[key] ?? 'none'}, not ${other[key] ?? 'none'})`;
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
    const { file, charter, result } = shard;
    const { index } = charter.shard;
    const refuse = (cause: string, remedy: string): never => {
      throw new InputError(cause, remedy, { file });
    };
    const difference = differenceBetween(charter, first.charter);
    if (difference)
      refuse(`differs from ${first.file} in its ${difference}`, 'Run every shard with the same build and options.');
    if (byIndex.has(index)) refuse(`is shard ${index}, and so is ${byIndex.get(index)?.file}`, 'Give each shard once.');
    if (result.stoppedBy === 'interrupt')
      refuse('is of a shard that was interrupted', 'Finish it with termes verify --resume.');
    byIndex.set(index, shard);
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
