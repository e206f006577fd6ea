import { rmSync } from 'node:fs';
import type { Command } from 'commander';
import { resultIn } from '../../../reports/checks/entries.js';
import type { Demands } from '../../../reports/data/json.js';
import { counted } from '../../../reports/text/numbers.js';
import { printable } from '../../../reports/text/plain.js';
import { formatReport } from '../../../reports/text/report.js';
import { runCheck } from '../../check.js';
import { integerBetween, type OutputOptions, outOption, requireCompleteOption } from '../../options.js';
import { printResult } from '../../output.js';
import { removeRecord } from '../../results/record.js';
import { namedPart } from '../../results/subject.js';
import { EXIT, type Terminal } from '../../terminal.js';
import { minCoverageOption } from './min-coverage.js';
import { readResults, type SavedEntry } from './read-results.js';
import { writeReport } from './write.js';

interface Options extends OutputOptions, Demands {
  readonly runs: number;
  readonly prune?: boolean;
}

/** Of the short run that gives a fresh clone something to show. */
const SEED = 1;

export const EXAMPLES: string = `
It gathers what every check has left in --out, for each subject, and is never better than the worst of them.
If neither verify nor an adapter has been tried there, it first makes a short seeded run of verify and of nice.

Examples:
  termes report                                     write termes-out/index.html and its data files
  termes timing && termes report                    the same, with the nucleus's timing
  termes report --require-complete                  exit status 1 if a result is unfinished or out of date
  termes report --min-coverage 95,transitions=100   exit status 1 if coverage is lower`;

export function define(command: Command, terminal: Terminal): void {
  command
    .description('Write index.html, and JSON, JUnit, lcov and Markdown, from the results so far.')
    .option('--runs <n>', 'scenarios in the short run, if one is needed', integerBetween(1), 2000)
    .addOption(minCoverageOption())
    .addOption(requireCompleteOption())
    .option('--prune', 'first delete the results that are not current, and those of runs that gave none')
    .addOption(outOption())
    .action((options: Options): Promise<void> => report(terminal, options));
}

async function report(terminal: Terminal, options: Options): Promise<void> {
  const { out } = options;
  const say = (message: string): boolean => terminal.stderr.write(`${printable(message)}\n`);
  if (options.prune) prune(out, say);
  // These runs' verdicts go to standard error, as standard output may have to be one JSON document.
  const aside: Terminal = Object.create(terminal, { stdout: { value: terminal.stderr } });
  const saved = readResults(out);
  const hasAdapter = saved.some(({ record }) => record?.subject?.parts.some(({ kind }) => kind === 'adapter'));
  const needsVerify = lacks(saved, 'verify') && !hasAdapter;
  if (needsVerify) {
    say(`No result of verify is there yet: running ${counted(options.runs, 'scenario')} with seed ${SEED}.`);
    await verifyBriefly(aside, options);
  }
  // NICE runs on the nucleus, and is of no concern to a run on an adapter or to one that has a fault to show.
  const verified = resultIn((needsVerify ? readResults(out) : saved)[0], 'verify');
  if (lacks(saved, 'nice') && verified?.ok && verified.coverage.nucleus) {
    say('No result of nice is there yet: running a short check.');
    await checkNiceBriefly(aside, options);
  }
  const { page, files, document } = await writeReport(out, options);
  for (const notice of document.notices) say(`termes: ${notice}`);
  terminal.exitStatus = document.ok ? aside.exitStatus : EXIT.fault;
  printResult(terminal, options, { ...document, page, files }, () => formatReport(document, page, files));
}

/** A short run that `report` made itself is made again once it is out of date or has been cut off. */
function lacks(saved: readonly SavedEntry[], name: string): boolean {
  const isOurs = ({ record }: SavedEntry): boolean => record?.command === 'report';
  return saved.every((entry) => entry.check !== name || (isOurs(entry) && !(entry.current && entry.result)));
}

/** What is deleted may have hidden an older result, so it goes on until none is left. */
function prune(out: string, say: (message: string) => void): void {
  const useless = readResults(out).filter(({ current, record }) => !current || record?.result === undefined);
  for (const { command, subject, record, file } of useless) {
    rmSync(file, { force: true });
    if (record) removeRecord(out, record.id);
    say(`Deleted a result of ${command} for ${subject}.`);
  }
  if (useless.length > 0) prune(out, say);
}

async function verifyBriefly(terminal: Terminal, { out, runs }: Options): Promise<void> {
  const { openSubject } = await import('../../../properties/checks/verify/subject.js');
  const { verifySubject } = await import('../../../properties/checks/verify/verify.js');
  const { conclude } = await import('../verify/conclude.js');
  const { OUR_KERNELS } = await import('../verify/subject-options.js');
  const bounds = { seed: SEED, runs };
  const plan = { check: 'verify', command: 'report', subject: [namedPart(OUR_KERNELS)], bounds };
  await runCheck(terminal, { out }, plan, async (running) => {
    const subject = await openSubject();
    return conclude(terminal, running, subject, await verifySubject(subject, bounds), { out });
  });
}

async function checkNiceBriefly(terminal: Terminal, { out, runs }: Options): Promise<void> {
  const { checkNice, SHORT_CHECK } = await import('../../../properties/checks/nice/check.js');
  const short = { ...SHORT_CHECK, runs: Math.min(SHORT_CHECK.runs, runs) };
  const plan = {
    check: 'nice',
    command: 'report',
    subject: [namedPart('our NICE')],
    bounds: { seed: short.seed, runs: short.runs },
  };
  await runCheck(terminal, { out }, plan, () => ({ result: checkNice(short) }));
}
