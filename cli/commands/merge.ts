import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { readShards } from '../../properties/checks/verify/campaign/files.js';
import { type FiledShard, mergeShards } from '../../properties/checks/verify/campaign/shards.js';
import { keep, keptFolder } from '../../properties/harness/formats/kept.js';
import { type Ending, type Running, runCheck } from '../check.js';
import { shellWord } from '../command-line.js';
import { outOption } from '../options.js';
import { namedPart, type Subject, subjectOf, subjectSchema } from '../results/subject.js';
import type { Terminal } from '../terminal.js';
import { minCoverageOption } from './report/min-coverage.js';
import { boundsOf } from './verify/campaign-options.js';
import { endingOf, type PublishOptions } from './verify/conclude.js';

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
    .action((paths: string[], options: PublishOptions): Promise<void> => merge(terminal, paths, options));
}

function merge(terminal: Terminal, paths: readonly string[], options: PublishOptions): Promise<void> {
  const shards = paths.flatMap(readShards);
  const bounds = boundsOf({ ...shards[0].charter, shard: undefined });
  const plan = { check: 'verify', command: 'merge', subject: subjectOfShard(shards[0]), bounds };
  return runCheck(terminal, options, plan, ({ attempt }: Running): Ending => {
    const result = mergeShards(shards);
    const found = result.counterexample;
    // The shard's own copy may be on another machine.
    const file = found && attempt((): string => keep(keptFolder(options.out), found));
    if (found === undefined || file === undefined) return endingOf(terminal, result, options);
    const replay = found.replay?.replace(shellWord(found.file ?? ''), (): string => shellWord(file));
    return endingOf(terminal, { ...result, counterexample: { ...found, file, replay } }, options);
  });
}

/** The shards may have run on other machines. Of the files that they ran on, only those that are here can be watched. */
function subjectOfShard({ subject: recorded, charter }: FiledShard): Subject {
  const subject = subjectSchema.safeParse(recorded).data;
  if (subject === undefined) {
    return { ...subjectOf([namedPart(charter.build, 'build')]), termes: { version: '0.1.0', form: 'build' } };
  }
  const folder = existsSync(subject.folder) ? subject.folder : process.cwd();
  const isHere = ([path]: [string, unknown]): boolean => existsSync(resolve(folder, path));
  const parts = subject.parts.map((part) => ({
    ...part,
    files: Object.fromEntries(Object.entries(part.files).filter(isHere)),
  }));
  return { ...subject, parts, folder };
}
