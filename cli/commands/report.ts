import { type Command, Option } from 'commander';

import type { VerifyResult } from '../../properties/verify/result.js';
import { counted } from '../../reports/numbers.js';
import { formatReport } from '../../reports/text/report.js';
import { integerBetween, jsonOption, type OutputOptions, outOption } from '../options.js';
import { printResult } from '../output.js';
import { type MinCoverageOptions, minCoverageOption } from '../report/min-coverage.js';
import { readOtherResults, readVerifyResult, staleness } from '../report/read-results.js';
import { writeResults } from '../report/write.js';
import { EXIT, type Terminal } from '../terminal.js';

interface Options extends OutputOptions, MinCoverageOptions {
  readonly runs: number;
}

const SHORT_RUN_SEED = 1;

const EXAMPLES: string = `
It gathers what verify, races, timing, explore, mutate and nice have left in --out.
If verify has left nothing there, it makes a short seeded run first.

Examples:
  termes report                                     write termes-out/index.html and its data files
  termes timing && termes report                    the same, with the nucleus's timing
  termes report --min-coverage 95,transitions=100   exit status 1 if coverage is lower`;

export function define(command: Command, terminal: Terminal): void {
  command
    .description('Write index.html, and JSON, JUnit, lcov and Markdown, from the results so far.')
    .addOption(
      new Option('--runs <n>', 'scenarios in the short run, if one is needed')
        .argParser(integerBetween(1))
        .default(2000),
    )
    .addOption(minCoverageOption())
    .addOption(outOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action((options: Options): Promise<void> => report(terminal, options));
}

async function report(terminal: Terminal, options: Options): Promise<void> {
  const { out, minCoverage: minimums } = options;
  const others = readOtherResults(out);
  const verify = readVerifyResult(out) ?? (await verifyBriefly(terminal, options));
  const results = { ...others, verify };
  const notices = staleness(out, results);
  const { page, files, document } = await writeResults(out, results, { minimums, notices });
  for (const notice of notices) terminal.stderr.write(`termes: ${notice}\n`);
  printResult(terminal, options, { ...document, page, files }, () => formatReport(document, page, files));
  if (!document.ok) terminal.exitStatus = EXIT.fault;
}

async function verifyBriefly(terminal: Terminal, { out, runs }: Options): Promise<VerifyResult> {
  terminal.stderr.write(
    `No result of verify is there yet: running ${counted(runs, 'scenario')} with seed ${SHORT_RUN_SEED}.\n`,
  );
  const { openSubject } = await import('../../properties/verify/subject.js');
  const { verifySubject } = await import('../../properties/verify/verify.js');
  const { conclude } = await import('../verification/conclude.js');
  const subject = await openSubject();
  // Its own verdict is progress here, and standard output may have to be one JSON document.
  const aside: Terminal = Object.create(terminal, { stdout: { value: terminal.stderr } });
  await conclude(aside, subject, await verifySubject(subject, { seed: SHORT_RUN_SEED, runs }), { out });
  return readVerifyResult(out) as VerifyResult;
}
