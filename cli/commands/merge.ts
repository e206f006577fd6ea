import type { Command } from 'commander';
import { readShards } from '../../properties/checks/verify/campaign/files.js';
import { mergeShards } from '../../properties/checks/verify/campaign/shards.js';
import { keep, keptFolder } from '../../properties/harness/formats/kept.js';
import { shellWord } from '../command-line.js';
import { outOption } from '../options.js';
import type { Terminal } from '../terminal.js';
import { minCoverageOption } from './report/min-coverage.js';
import { type PublishOptions, publish } from './verify/conclude.js';

export const EXAMPLES: string = `
Examples:
  termes verify --seed 7 --runs 1000000 --shard 1/2 --out part1      on one machine
  termes verify --seed 7 --runs 1000000 --shard 2/2 --out part2      on another
  termes merge part1 part2 --min-coverage transitions=100`;

export function define(command: Command, terminal: Terminal): void {
  command
    .description('Sum the shards of a campaign into one verdict and one report.')
    .argument('<shard...>', 'the shard-I-of-N.json files of verify --shard, or folders that hold them')
    .addOption(minCoverageOption())
    .addOption(outOption())
    .action(async (paths: string[], options: PublishOptions): Promise<void> => {
      const result = mergeShards(paths.flatMap(readShards));
      const found = result.counterexample;
      if (found === undefined) return publish(terminal, result, options);
      // The shard's own copy may be on another machine.
      const file = keep(keptFolder(options.out), found);
      const replay = found.replay?.replace(shellWord(found.file ?? ''), (): string => shellWord(file));
      return publish(terminal, { ...result, counterexample: { ...found, file, replay } }, options);
    });
}
