import type { Command } from 'commander';
import type { NiceResult } from '../../../properties/checks/nice/result.js';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import { CHECK_NAMES } from '../../../reports/checks/index.js';
import { counted } from '../../../reports/text/numbers.js';
import { formatReport } from '../../../reports/text/report.js';
import { integerBetween, type OutputOptions, outOption } from '../../options.js';
import { finish, saveResult } from '../../output.js';
import type { Terminal } from '../../terminal.js';
import { type MinCoverageOptions, minCoverageOption } from './min-coverage.js';
import { readResults, staleness } from './read-results.js';
import { writeResults } from './write.js';

interface Options extends OutputOptions, MinCoverageOptions {
  readonly runs: number;
}

/** Of the short run that gives a fresh clone something to show. */
const SEED = 1;

export const EXAMPLES: string = `
It gathers what ${new Intl.ListFormat('en-GB').format(CHECK_NAMES)} have left in --out.
For verify and nice, it makes a short seeded run if they have left nothing there.

Examples:
  termes report                                     write termes-out/index.html and its data files
  termes timing && termes report                    the same, with the nucleus's timing
  termes report --min-coverage 95,transitions=100   exit status 1 if coverage is lower`;

export function define(command: Command, terminal: Terminal): void {
  command
    .description('Write index.html, and JSON, JUnit, lcov and Markdown, from the results so far.')
    .option('--runs <n>', 'scenarios in the short run, if one is needed', integerBetween(1), 2000)
    .addOption(minCoverageOption())
    .addOption(outOption())
    .action((options: Options): Promise<void> => report(terminal, options));
}

async function report(terminal: Terminal, options: Options): Promise<void> {
  const { out, runs, minCoverage: minimums } = options;
  const saved = readResults(out);
  const verify = saved.verify ?? (await verifyBriefly(terminal, out, runs));
  // NICE runs on the nucleus, and is of no concern to a run on an adapter or to one that has a fault to show.
  const wantsNice = verify.ok && verify.coverage.nucleus !== undefined;
  const nice = saved.nice ?? (wantsNice ? await checkNiceBriefly(terminal, out, runs) : undefined);
  const results = { ...saved, verify, nice };
  const notices = staleness(out, results);
  const { page, files, document } = await writeResults(out, results, { minimums, notices });
  for (const notice of notices) terminal.stderr.write(`termes: ${notice}\n`);
  finish(terminal, options, { ...document, page, files }, { text: () => formatReport(document, page, files) });
}

async function verifyBriefly(terminal: Terminal, out: string, runs: number): Promise<VerifyResult> {
  terminal.stderr.write(`No result of verify is there yet: running ${counted(runs, 'scenario')} with seed ${SEED}.\n`);
  const { openSubject } = await import('../../../properties/checks/verify/subject.js');
  const { verifySubject } = await import('../../../properties/checks/verify/verify.js');
  const { conclude } = await import('../verify/conclude.js');
  const subject = await openSubject();
  // This run's verdict goes to standard error, as standard output may have to be one JSON document.
  const aside: Terminal = Object.create(terminal, { stdout: { value: terminal.stderr } });
  return conclude(aside, subject, await verifySubject(subject, { seed: SEED, runs }), { out });
}

async function checkNiceBriefly(terminal: Terminal, out: string, mostRuns: number): Promise<NiceResult> {
  terminal.stderr.write('No result of nice is there yet: running a short check.\n');
  const { checkNice, SHORT_CHECK } = await import('../../../properties/checks/nice/check.js');
  const result = checkNice({ ...SHORT_CHECK, runs: Math.min(SHORT_CHECK.runs, mostRuns) });
  saveResult(out, 'nice', result);
  return result;
}
