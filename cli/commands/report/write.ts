// Writes index.html and the data files beside it.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { type Player, playOnModel } from '../../../properties/harness/playback/play.js';
import { CHECK_NAMES, findingsOf, nucleusCoverage, type Results } from '../../../reports/checks/index.js';
import type { Minimums } from '../../../reports/checks/minimums.js';
import { verifyBounds } from '../../../reports/checks/verify/findings.js';
import { renderItf } from '../../../reports/data/itf.js';
import { type ReportDocument, reportDocument } from '../../../reports/data/json.js';
import { renderJunit } from '../../../reports/data/junit.js';
import { renderMarkdown } from '../../../reports/data/markdown.js';
import { renderReportPage } from '../../../reports/page/report-page.js';
import { packageVersion } from '../../version.js';
import { loadCharts } from './chart-cache.js';
import { counterexamplePlayback } from './kept-playback.js';
import { filesUnlikeOurs, lcovWithSources } from './nucleus-files.js';

interface ReportOptions {
  /** The kernels of the run, to play its counterexample on. Without them, the playback kept in `out` is shown. */
  readonly players?: readonly Player[];
  readonly minimums?: Minimums;
  /** Warnings about the results. */
  readonly notices?: readonly string[];
}

interface WrittenReport {
  readonly page: string;
  readonly files: readonly string[];
  readonly document: ReportDocument;
}

/** For `verify` and `shrink`. It shows their result alone, and so agrees with their exit status. Returns its path. */
export async function writeReport(
  out: string,
  verify: VerifyResult,
  players?: readonly Player[],
  minimums?: Minimums,
): Promise<string> {
  return (await writeResults(out, { verify }, { players, minimums })).page;
}

export async function writeResults(out: string, results: Results, options: ReportOptions): Promise<WrittenReport> {
  const { players, minimums = {}, notices = [] } = options;
  const { verify } = results;
  const findings = findingsOf(results);
  const { nucleus } = verify.coverage;
  const covered = nucleusCoverage(results)?.coverage;
  const bounds = verifyBounds(verify, nucleus ? filesUnlikeOurs(nucleus) : []);
  const notRun = CHECK_NAMES.filter((command) => results[command] === undefined);
  const overview = { ...findings, bounds, notRun, notices };
  const playback = counterexamplePlayback(out, verify.counterexample, players);

  const illustrations = { charts: await loadCharts(), playback, playOnModel };
  const document = reportDocument(overview, verify.seed, minimums);
  const files = writeOrRemove(out, {
    'report.json': `${JSON.stringify(document, null, 2)}\n`,
    'junit.xml': renderJunit(findings, minimums),
    'lcov.info': covered && lcovWithSources(out, covered),
    'summary.md': renderMarkdown(overview),
    'counterexample.itf.json': playback && renderItf(playback, findings.checks[0].summary),
  });
  const page = join(out, 'index.html');
  writeFile(page, await renderReportPage({ results, overview, illustrations, version: packageVersion(), files }));
  return { page, files, document };
}

/** A file that this report has nothing for must not be left over from an earlier one. */
function writeOrRemove(out: string, contents: Record<string, string | undefined>): string[] {
  for (const [name, content] of Object.entries(contents)) {
    if (content === undefined) rmSync(join(out, name), { force: true });
    else writeFile(join(out, name), content);
  }
  return Object.keys(contents).filter((name) => contents[name] !== undefined);
}
