import { type Command, Option } from 'commander';
import { openSubject } from '../../properties/verify/subject.js';
import { DEFAULT_RUNS, verifySubject } from '../../properties/verify/verify.js';
import { readSystem } from '../input/index.js';
import { integerBetween, jsonOption, outOption, positiveSeconds, seedOption } from '../options.js';
import { minCoverageOption } from '../report/min-coverage.js';
import type { Terminal } from '../terminal.js';
import { type ConcludeOptions, conclude } from '../verification/conclude.js';
import { keptFolder, readKept } from '../verification/kept.js';
import { addSubjectOptions, permittedCalls, subjectSpec } from '../verification/subject-options.js';

interface Options extends ConcludeOptions {
  readonly system?: string;
  readonly seed?: number;
  readonly runs?: number;
  readonly time?: number;
}

const EXAMPLES: string = `
Examples:
  termes verify                                   our three kernels against each other
  termes verify --adapter ./my-kernel --time 10   your kernel against the model
  termes verify --adapter ./my-kernel --only task,semaphore
  termes verify --nucleus my-nucleus/ --seed 7 --runs 100000`;

export function define(command: Command, terminal: Terminal): void {
  addSubjectOptions(command.description('run random scenarios; stop at the first fault and shrink it'))
    .option('--system <file>', 'use this system in every scenario, not random ones')
    .addOption(seedOption())
    .addOption(
      new Option('--runs <n>', `scenarios to run (default: ${DEFAULT_RUNS}, or no limit with --time)`).argParser(
        integerBetween(1),
      ),
    )
    .addOption(
      new Option('--time <seconds>', 'end the search after so long; shrinking comes on top').argParser(positiveSeconds),
    )
    .addOption(minCoverageOption())
    .addOption(outOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action((options: Options): Promise<void> => verify(terminal, options));
}

async function verify(terminal: Terminal, options: Options): Promise<void> {
  const { seed, runs, time: seconds } = options;
  const calls = permittedCalls(options);
  const system = options.system === undefined ? undefined : readSystem(options.system).system;
  const kept = readKept(keptFolder(options.out));
  const subject = await openSubject(await subjectSpec(options));
  try {
    const result = await verifySubject(subject, { seed, runs, seconds, calls, system, kept });
    await conclude(terminal, subject, result, options);
  } finally {
    await subject.close();
  }
}
