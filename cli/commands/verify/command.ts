import { isDeepStrictEqual } from 'node:util';
import type { Command } from 'commander';
import { InputError, type Rules, type Scenario } from '../../../model/vocabulary/index.js';
import { AUTO } from '../../../properties/checks/rules/scope.js';
import { underRules, verifyWithChoices } from '../../../properties/checks/rules/verify.js';
import { readCheckpoints, saveShard } from '../../../properties/checks/verify/campaign/files.js';
import { fingerprintOf } from '../../../properties/checks/verify/campaign/fingerprint.js';
import type { Checkpoint, Shard } from '../../../properties/checks/verify/campaign/shards.js';
import { openSubject, responsive } from '../../../properties/checks/verify/subject.js';
import { DEFAULT_RUNS, liesWithin } from '../../../properties/checks/verify/verify.js';
import { readSystem } from '../../../properties/harness/formats/index.js';
import { keptFolder, readKept } from '../../../properties/harness/formats/kept.js';
import { selectRules } from '../../../properties/harness/formats/rules-selection.js';
import { beforeCheck, type CheckPlan, type Ending, type Running, runCheck } from '../../check.js';
import { integerBetween, outOption, positiveSeconds, requireCompleteOption, seedOption } from '../../options.js';
import { ProgressLine } from '../../progress-line.js';
import { filePart } from '../../results/subject.js';
import type { Terminal } from '../../terminal.js';
import { minCoverageOption } from '../report/min-coverage.js';
import {
  boundsOf,
  checkpointFor,
  newCampaign,
  queueOption,
  resumedCampaign,
  shardOption,
  workersOption,
} from './campaign-options.js';
import { type ConcludeOptions, conclude } from './conclude.js';
import { runOrResume } from './resume.js';
import { addSubjectOptions, kernelParts, type Scope, scopeOf, subjectSpec } from './subject-options.js';

interface Options extends ConcludeOptions {
  readonly system?: string;
  readonly seed?: number;
  readonly runs?: number;
  readonly time?: number;
  readonly workers?: number;
  readonly keepGoing?: boolean;
  readonly resume?: boolean;
  readonly shard?: Shard;
  readonly queue?: string;
}

export const EXAMPLES: string = `
Examples:
  termes verify                                   our three kernels against each other
  termes verify --adapter ./my-kernel --time 10   your kernel against the model
  termes verify --adapter ./my-kernel --keep-going
  termes verify --adapter ./my-kernel --only task,semaphore
  termes verify --adapter ./my-kernel --rules auto
  termes verify --adapter ./my-kernel --rules freertos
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
    .option('--keep-going', 'after a fault, go on for different ones, and report each once')
    .addOption(workersOption())
    .option('--resume', 'go on with the latest unfinished campaign in --out, or with that of --seed')
    .addOption(shardOption())
    .addOption(queueOption('have termes worker processes run the scenarios, through this Redis server'))
    .addOption(minCoverageOption())
    .addOption(requireCompleteOption())
    .addOption(outOption())
    .action((options: Options): Promise<void> => verify(terminal, options));
}

async function verify(terminal: Terminal, options: Options): Promise<void> {
  const { seed, runs, time: seconds, shard, workers, queue, out } = options;
  const planFor = (file?: string, rules?: Rules): CheckPlan => ({
    check: 'verify',
    subject: [...kernelParts(options, rules), ...(file ? [filePart('system', file)] : [])],
  });
  const system = options.system === undefined ? undefined : readSystem(options.system).system;
  const spec = await subjectSpec(options).catch(async (error: unknown): Promise<never> => {
    // A nucleus that cannot be read has not been checked, and the report must say so.
    await runCheck(terminal, options, planFor(options.system), () => Promise.reject(error));
    throw error;
  });
  // Nor has an adapter that does not get through the probes.
  const findScope = (): Promise<Scope> => scopeOf(options, spec, system, options.system);
  const named = options.rules === undefined || options.rules === AUTO ? system : selectRules(options.rules);
  const { learned, ...scope } = await (spec.adapter && (options.rules ?? named?.rules)
    ? beforeCheck(terminal, options, planFor(options.system, named?.rules), findScope)
    : findScope());
  const wishes = { build: fingerprintOf(spec), seed, runs, seconds, ...scope, shard };
  const resumed = options.resume ? checkpointFor(wishes, readCheckpoints(out, seed)) : undefined;
  let campaign = resumed ? resumedCampaign(wishes, resumed.charter) : newCampaign(wishes);
  if (options.rules !== undefined && scope.rules === undefined && campaign.rules !== undefined) {
    throw new InputError('this differs from the campaign to resume in its rules', 'Leave out --rules, or --resume.');
  }
  const systemFile = options.system ?? resumed?.systemFile;
  const plan = {
    ...planFor(options.system ?? fileHolding(resumed), campaign.rules),
    bounds: boundsOf(campaign),
    interruptible: true,
  };
  await runCheck(terminal, options, plan, async (running: Running): Promise<Ending> => {
    const { signal, attempt } = running;
    const kept = readKept(keptFolder(out));
    const subject = responsive(await openSubject(spec));
    const line = new ProgressLine(terminal.stderr);
    try {
      const found = await verifyWithChoices(subject, learned, (suspects: readonly Scenario[], rules?: Rules) => {
        if (rules) campaign = underRules(campaign, rules);
        return runOrResume({
          subject,
          spec,
          campaign,
          resumed: rules ? undefined : resumed,
          kept,
          suspects,
          keepGoing: options.keepGoing,
          workers,
          queue,
          out,
          line,
          signal,
          attempt,
          systemFile,
        });
      });
      const ending = await conclude(terminal, running, subject, found, options);
      const { shard: part } = campaign;
      const file =
        part &&
        attempt(() =>
          saveShard(out, { charter: { ...campaign, shard: part }, result: ending.result, subject: running.subject }),
        );
      if (file) line.say(`This is shard ${part.index} of ${part.count}. Give ${file} to termes merge.`);
      if (found.stoppedBy === 'interrupt') line.say('To go on from here, run the same command with --resume.');
      const tried = kept.filter((scenario) => liesWithin(scenario, campaign));
      const passed = found.ok || found.runs > 0 ? tried : tried.slice(0, Math.max(0, found.kept - 1));
      return { ...ending, retried: passed.map((scenario) => scenario.file) };
    } finally {
      await subject.close();
    }
  });
}

/** A resumed campaign is of its system's file only as long as that holds the same system. */
function fileHolding({ systemFile, charter }: Partial<Checkpoint> = {}): string | undefined {
  try {
    return systemFile && isDeepStrictEqual(readSystem(systemFile).system, charter?.system) ? systemFile : undefined;
  } catch {
    return undefined;
  }
}
