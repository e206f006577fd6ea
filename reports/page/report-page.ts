// index.html: what is on it, and in what order.

import { counterexampleSections, type Entry, sectionsOf } from '../checks/entries.js';
import { HEADLINES, type Overview, overallOutcome } from '../checks/findings.js';
import type { PageContext } from '../checks/index.js';
import { markup } from './markup.js';
import { overviewSection, renderVerdict } from './overview.js';
import { renderPage } from './page.js';

/** What the page shows beyond the results. */
interface Extras extends Pick<PageContext, 'charts' | 'rules' | 'drawCharts' | 'playOnModel'> {
  readonly version: string;
  /** The data files beside the page. */
  readonly files: readonly string[];
}

export async function renderReportPage(entries: readonly Entry[], overview: Overview, extras: Extras): Promise<string> {
  const { version, files } = extras;
  const sections = [
    ...counterexampleSections(entries),
    overviewSection(overview),
    ...(await sectionsOf(entries, extras)),
  ];
  const links = files.map((file, index) => markup`${index > 0 && ', '}<a href="${file}">${file}</a>`);
  return renderPage({
    title: `${HEADLINES[overallOutcome(overview.checks)]} · TERMES report`,
    top: renderVerdict(overview),
    sections,
    footer: markup`Made by termes-verify ${version}. The data beside this page: ${links}.`,
  });
}
