// index.html: what is on it, and in what order.

import type { Playback } from '../../properties/harness/playback/result.js';
import { HEADLINES, type Overview, overallOutcome } from '../checks/findings.js';
import { nucleusCoverage, type PageContext, type Results, sectionsOf } from '../checks/index.js';
import { counterexampleSection } from '../checks/verify/counterexample.js';
import { markup } from './markup.js';
import { overviewSection, renderVerdict } from './overview.js';
import { renderPage } from './page.js';

/** What the page shows beyond the results. */
interface Extras extends Pick<PageContext, 'charts' | 'playOnModel'> {
  /** Of verify's counterexample. */
  readonly playback?: Playback;
  readonly version: string;
  /** The data files beside the page. */
  readonly files: readonly string[];
}

export async function renderReportPage(results: Results, overview: Overview, extras: Extras): Promise<string> {
  const { verify } = results;
  const { playback, version, files } = extras;
  const context = { ...extras, measures: overview.measures, nucleus: nucleusCoverage(results) };
  const sections = [
    verify.counterexample && playback && counterexampleSection(verify.counterexample, playback),
    overviewSection(overview),
    ...(await sectionsOf(results, context)),
  ];
  const links = files.map((file, index) => markup`${index > 0 && ', '}<a href="${file}">${file}</a>`);
  return renderPage({
    title: `${HEADLINES[overallOutcome(overview.checks)]} · TERMES report`,
    top: renderVerdict(overview),
    sections: sections.filter((section) => section !== undefined),
    footer: markup`Made by termes-verify ${version}. The data beside this page: ${links}.`,
  });
}
