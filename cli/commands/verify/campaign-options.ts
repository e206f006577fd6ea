// The options that say what a campaign is and who runs it.

import { randomInt } from 'node:crypto';
import { InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../../model/vocabulary/index.js';
import {
  type CampaignSpec,
  type Checkpoint,
  differenceBetween,
  type Shard,
} from '../../../properties/checks/verify/campaign/shards.js';
import { DEFAULT_RUNS } from '../../../properties/checks/verify/verify.js';
import { callsUnder } from '../../../properties/harness/generation/domain.js';
import type { CheckPlan } from '../../check.js';
import { integerBetween } from '../../options.js';

/** What the command line says of a campaign. */
export type Wishes = Partial<CampaignSpec> & Pick<CampaignSpec, 'build'>;

const MAX_WORKERS: number = 1024;
const MAX_SHARDS: number = 10_000;

export function workersOption(): Option {
  const description = 'threads that run scenarios (default: one a core, or half as many with --adapter)';
  return new Option('--workers <n>', description).argParser(integerBetween(1, MAX_WORKERS));
}

export function queueOption(description: string): Option {
  return new Option('--queue <url>', description);
}

export function shardOption(): Option {
  return new Option('--shard <i/n>', 'run part i of n, for termes merge; needs --seed').argParser(parseShard);
}

function parseShard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new InvalidArgumentError(`Give one like 2/4: shards count from 1, and there are at most ${MAX_SHARDS}.`);
}

export function newCampaign(wishes: Wishes): CampaignSpec {
  const { seed, seconds, shard, runs = seconds === undefined ? DEFAULT_RUNS : undefined } = wishes;
  if (shard && seed === undefined) {
    throw new InputError('--shard needs --seed', 'Give every shard the same seed, such as the number of the CI run.');
  }
  if (shard && runs !== undefined && runs < shard.count) {
    throw new InputError(
      `${runs} runs are too few for ${shard.count} shards`,
      '--runs counts those of all shards together.',
    );
  }
  return { ...wishes, seed: seed ?? randomInt(2 ** 32), runs };
}

/** The latest that fits the options. Of two starts of the same campaign, it is the one that got further. */
export function checkpointFor(wishes: Wishes, saved: readonly Checkpoint[]): Checkpoint {
  const fitting = saved.filter(({ charter }: Checkpoint) => differenceFrom(wishes, charter) === undefined);
  const starts = fitting.filter(
    ({ charter }: Checkpoint) =>
      differenceBetween({ ...charter, runs: 0 }, { ...fitting[0].charter, runs: 0 }) === undefined,
  );
  const [furthest] = starts.toSorted((one: Checkpoint, other: Checkpoint) => other.progress.runs - one.progress.runs);
  if (furthest) return furthest;
  const { charter } = saved.find((each: Checkpoint) => each.charter.seed === wishes.seed) ?? saved[0];
  const seeds = [...new Set(saved.map((each: Checkpoint) => each.charter.seed))];
  throw new InputError(
    `this differs from the campaign to resume in its ${differenceFrom(wishes, charter)}`,
    `Resume with the same termes, kernel and options, or leave out --resume to start again. Seeds with a checkpoint: ${seeds.join(', ')}.`,
  );
}

/** Options left out keep their saved values. */
export function resumedCampaign(wishes: Wishes, saved: CampaignSpec): CampaignSpec {
  const given = Object.entries(wishes).filter(([, value]: [string, unknown]): boolean => value !== undefined);
  return { ...saved, ...Object.fromEntries(given) };
}

/** Only the bounds may change, and not a shard's runs, which fix its share. */
function differenceFrom(wishes: Wishes, saved: CampaignSpec): string | undefined {
  const campaign = resumedCampaign(wishes, saved);
  if (campaign.shard?.index !== saved.shard?.index) return 'shard';
  return differenceBetween(saved.shard ? campaign : { ...campaign, runs: saved.runs }, saved);
}

export function boundsOf({ seed, runs, seconds, calls, rules, shard }: CampaignSpec): CheckPlan['bounds'] {
  const only = calls && callsUnder(rules, calls);
  return { seed, runs, time: seconds, only, shard: shard && `${shard.index}/${shard.count}` };
}
