import type { Command } from 'commander';
import { readCheckpoint, saveShard } from '../../../properties/checks/verify/campaign/files.js';
import { fingerprintOf } from '../../../properties/checks/verify/campaign/fingerprint.js';
import type { Shard } from '../../../properties/checks/verify/campaign/shards.js';
import { openSubject, responsive } from '../../../properties/checks/verify/subject.js';
import { DEFAULT_RUNS } from '../../../properties/checks/verify/verify.js';
import { permittedCalls } from '../../../properties/harness/formats/call-selection.js';
import { readSystem } from '../../../properties/harness/formats/index.js';
import { keptFolder, readKept } from '../../../properties/harness/formats/kept.js';
import { interruptible } from '../../interrupt.js';
import { integerBetween, outOption, positiveSeconds, seedOption } from '../../options.js';
import { ProgressLine } from '../../progress-line.js';
import type { Terminal } from '../../terminal.js';
import { minCoverageOption } from '../report/min-coverage.js';
import { newCampaign, queueOption, resumedCampaign, shardOption, workersOption } from './campaign-options.js';
import { type ConcludeOptions, conclude } from './conclude.js';
import { runOrResume } from './resume.js';
import { addSubjectOptions, subjectSpec } from './subject-options.js';

interface Options extends ConcludeOptions {
  readonly system?: string;
  readonly seed?: number;
  readonly runs?: number;
  readonly time?: number;
  readonly workers?: number;
  readonly resume?: boolean;
  readonly shard?: Shard;
  readonly queue?: string;
}

export const EXAMPLES: string = `
Examples:
  termes verify                                   our three kernels against each other
  termes verify --adapter ./my-kernel --time 10   your kernel against the model
  termes verify --adapter ./my-kernel --only task,semaphore
  termes verify --nucleus my-nucleus/ --seed 7 --runs 100000
  termes verify --resume                          go on after Ctrl-C
  termes verify --seed 7 --runs 1000000 --shard 2/4
  termes verify --time 3600 --queue redis://queue-host:6379`;

export function define(command: Command, terminal: Terminal): void {
  addSubjectOptions(command.description('Run random scenarios; stop at the first fault and shrink it.'))
    .option('--system <file>', 'use this system in every scenario, not random ones')
    .addOption(seedOption())
    .option('--runs <n>', `scenarios to run (default: ${DEFAULT_RUNS}, or no limit with --time)`, integerBetween(1))
    .option('--time <seconds>', 'end the search after so long; shrinking comes on top', positiveSeconds)
    .addOption(workersOption())
    .option('--resume', 'go on with the campaign whose checkpoint is in --out')
    .addOption(shardOption())
    .addOption(queueOption('have termes worker processes run the scenarios, through this Redis server'))
    .addOption(minCoverageOption())
    .addOption(outOption())
    .action(
      (options: Options): Promise<void> =>
        interruptible((signal: AbortSignal): Promise<void> => verify(terminal, options, signal)),
    );
}

async function verify(terminal: Terminal, options: Options, signal: AbortSignal): Promise<void> {
  const { seed, runs, time: seconds, shard, workers, queue, out } = options;
  const calls = permittedCalls(options);
  const system = options.system === undefined ? undefined : readSystem(options.system).system;
  const kept = readKept(keptFolder(out));
  const spec = await subjectSpec(options);
  const wishes = { build: fingerprintOf(spec), seed, runs, seconds, calls, system, shard };
  const resumed = options.resume ? readCheckpoint(out) : undefined;
  const campaign = resumed ? resumedCampaign(wishes, resumed.charter) : newCampaign(wishes);
  const subject = responsive(await openSubject(spec));
  const line = new ProgressLine(terminal.stderr);
  try {
    const found = await runOrResume({ subject, spec, campaign, resumed, kept, workers, queue, out, line, signal });
    const result = await conclude(terminal, subject, found, options);
    if (campaign.shard) {
      const file = saveShard(out, { charter: { ...campaign, shard: campaign.shard }, result });
      line.say(`This is shard ${campaign.shard.index} of ${campaign.shard.count}. Give ${file} to termes merge.`);
    }
    if (result.stoppedBy === 'interrupt') line.say('To go on from here, run the same command with --resume.');
  } finally {
    await subject.close();
  }
}
