// Writes index.html and the data files beside it.

import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { NucleusCoverage } from '../../../model/vocabulary/index.js';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { type Player, playOnModel } from '../../../properties/harness/playback/play.js';
import type { Minimums } from '../../../reports/checks/findings.js';
import { CHECK_NAMES, findingsOf, nucleusCoverage, type Results } from '../../../reports/checks/index.js';
import { verifyBounds } from '../../../reports/checks/verify/findings.js';
import { renderItf } from '../../../reports/data/itf.js';
import { type ReportDocument, reportDocument } from '../../../reports/data/json.js';
import { renderJunit } from '../../../reports/data/junit.js';
import { renderLcov } from '../../../reports/data/lcov.js';
import { renderMarkdown } from '../../../reports/data/markdown.js';
import { renderReportPage } from '../../../reports/page/report-page.js';
import { packageVersion } from '../../version.js';
import { loadCharts } from './chart-cache.js';
import { counterexamplePlayback } from './kept-playback.js';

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
  writeFile(page, await renderReportPage(results, overview, { ...illustrations, version: packageVersion(), files }));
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

const OUR_FOLDER = fileURLToPath(new URL('../../../impl/nucleus/asm', import.meta.url));

/** A result carries the nucleus's sources as they were run: ours, a user's, or ours before an edit. */
function filesUnlikeOurs({ sources }: NucleusCoverage): string[] {
  const lines = (text: string): string => text.replaceAll('\r\n', '\n');
  return Object.keys(sources).filter((file) => {
    const ours = join(OUR_FOLDER, basename(file));
    return !existsSync(ours) || lines(readFileSync(ours, 'utf8')) !== lines(sources[file]);
  });
}

/** lcov's readers open the sources, so those that are not ours are put where the line numbers will stay true. */
function lcovWithSources(out: string, coverage: NucleusCoverage): string {
  const unlike = filesUnlikeOurs(coverage);
  const pathOf = (file: string): string =>
    relative('.', join(unlike.includes(file) ? join(out, 'lcov-sources') : OUR_FOLDER, basename(file)));
  for (const file of unlike) writeFile(pathOf(file), coverage.sources[file]);
  return renderLcov(coverage, pathOf);
}
