// index.html: what is on it, and in what order.

import type { Scenario } from '../model/vocabulary/index.js';
import type { Playback } from '../properties/playback/result.js';
import { HEADLINES, type Overview, overallOutcome } from './findings/findings.js';
import { nucleusCoverage, type Results } from './findings/results.js';
import { hasSearched } from './findings/verify.js';
import { markup } from './html/markup.js';
import { renderPage } from './html/page.js';
import { callsSection } from './sections/calls.js';
import { counterexampleSection } from './sections/counterexample.js';
import { growthSection } from './sections/growth.js';
import { type Atlas, machinesSection } from './sections/machines.js';
import { otherSections } from './sections/others.js';
import { overviewSection, renderVerdict } from './sections/overview.js';
import { sometimesSection } from './sections/sometimes.js';
import { sourceSection } from './sections/source.js';

/** What the page shows beyond the results, all of it got by running the machines and kernels. */
interface Illustrations {
  readonly atlas: Atlas;
  readonly playOnModel: (scenario: Scenario) => Playback;
  /** Of verify's counterexample. */
  readonly playback?: Playback;
}

export interface ReportPage {
  readonly results: Results;
  readonly overview: Overview;
  readonly illustrations: Illustrations;
  readonly version: string;
  /** The data files beside the page. */
  readonly files: readonly string[];
}

export async function renderReportPage({
  results,
  overview,
  illustrations,
  version,
  files,
}: ReportPage): Promise<string> {
  const { verify } = results;
  const nucleus = nucleusCoverage(results);

  const { atlas, playback, playOnModel } = illustrations;
  const sections = [
    verify.counterexample && playback && counterexampleSection(verify.counterexample, playback),
    overviewSection(overview),
    ...(hasSearched(verify)
      ? [
          machinesSection(atlas, verify.coverage.model),
          callsSection(verify),
          sometimesSection(verify),
          growthSection(verify, overview.measures),
        ]
      : []),
    nucleus && sourceSection(nucleus.coverage, nucleus.withRaces),
    ...(await otherSections(results, playOnModel)),
  ];
  const links = files.map((file, index) => markup`${index > 0 && ', '}<a href="${file}">${file}</a>`);
  return renderPage({
    title: `${HEADLINES[overallOutcome(overview.checks)]} · TERMES report`,
    top: renderVerdict(overview),
    sections: sections.filter((section) => section !== undefined),
    footer: markup`Made by termes-verify ${version}. The data beside this page: ${links}.`,
  });
}
