// Writes index.html and the data files beside it, from all the results that stand in the folder.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { rulebook } from '../../../model/rulebook.js';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { playSaved } from '../../../properties/harness/playback/failures.js';
import { playOnModel } from '../../../properties/harness/playback/play.js';
import { type Entry, findingsOf, resultIn } from '../../../reports/checks/entries.js';
import { decidingVerdict, describeScope, type Verdict } from '../../../reports/checks/findings.js';
import { CHECK_NAMES } from '../../../reports/checks/index.js';
import { verifyBounds } from '../../../reports/checks/verify/findings.js';
import { renderItf } from '../../../reports/data/itf.js';
import { type Demands, type ReportDocument, reportDocument } from '../../../reports/data/json.js';
import { renderJunit } from '../../../reports/data/junit.js';
import { renderMarkdown } from '../../../reports/data/markdown.js';
import { renderReportPage } from '../../../reports/page/report-page.js';
import { recordIds } from '../../results/record.js';
import { packageVersion } from '../../version.js';
import { drawChosenCharts } from './chart-cache.js';
import { termesCharts } from './charts.prebuilt.js';
import { chartsOf } from './charts-of.js';
import { keptPlayback } from './kept-playback.js';
import { filesUnlikeOurs, lcovOf } from './lcov-sources.js';
import { noticesOf, readResults, type SavedEntry } from './read-results.js';

interface WrittenReport {
  readonly page: string;
  readonly files: readonly string[];
  readonly document: ReportDocument;
}

const MOST_ATTEMPTS: number = 5;

/** If another run saves a result meanwhile, its report may be overwritten by this one, so this one is made again. */
export async function writeReport(out: string, demands: Demands, lenient: boolean = false): Promise<WrittenReport> {
  for (let attempt = 1; ; attempt++) {
    const before = recordIds(out).join();
    const written = await writeFiles(
      out,
      readResults(out, lenient).map((entry) => withPlayback(out, entry)),
      demands,
    );
    if (attempt === MOST_ATTEMPTS || recordIds(out).join() === before) return written;
  }
}

function withPlayback(out: string, entry: SavedEntry): SavedEntry {
  const found = resultIn(entry, 'verify')?.counterexample;
  return found && entry.record ? { ...entry, playback: keptPlayback(out, entry.record.id, found) } : entry;
}

async function writeFiles(out: string, entries: readonly SavedEntry[], demands: Demands): Promise<WrittenReport> {
  const findings = findingsOf(entries);
  const deciding = entries[findings.checks.indexOf(decidingVerdict(findings.checks) as Verdict)];
  const notRun = CHECK_NAMES.filter((name) => !entries.some(({ check }) => check === name));
  const overview = { ...findings, bounds: boundsOf(deciding), notRun, notices: noticesOf(entries) };
  const seed = entries.map(({ record }) => record?.bounds.seed).find((each) => typeof each === 'number');
  const document = reportDocument(overview, seed, demands);
  const played = entries.findIndex(({ playback }) => playback);
  const playback = entries[played]?.playback;
  const charts = await termesCharts();
  const files = writeOrRemove(out, {
    'report.json': `${JSON.stringify(document, null, 2)}\n`,
    'junit.xml': renderJunit(findings, demands),
    'lcov.info': lcovOf(out, entries),
    'summary.md': renderMarkdown(overview),
    'counterexample.itf.json': playback && renderItf(playback, findings.checks[played].summary),
  });
  const page = join(out, 'index.html');
  writeFile(
    page,
    await renderReportPage(entries, overview, {
      charts,
      drawCharts: drawChosenCharts,
      rules: [...rulebook().values()],
      playOnModel,
      playSaved,
      chartsOf,
      version: packageVersion(),
      files,
    }),
  );
  return { page, files, document };
}

function boundsOf(entry: Entry): [string, string][] {
  const verify = resultIn(entry, 'verify');
  if (verify === undefined) return [['Subject', describeScope(entry)]];
  const { nucleus } = verify.coverage;
  return [['Subject', entry.subject], ...verifyBounds(verify, nucleus ? filesUnlikeOurs(nucleus) : [])];
}

/** A file that this report has nothing for must not be left over from an earlier one. */
function writeOrRemove(out: string, contents: Record<string, string | undefined>): string[] {
  for (const [name, content] of Object.entries(contents)) {
    if (content === undefined) rmSync(join(out, name), { force: true });
    else writeFile(join(out, name), content);
  }
  return Object.keys(contents).filter((name) => contents[name] !== undefined);
}
