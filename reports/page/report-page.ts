// index.html: what is on it, and in what order.

import type { Scenario } from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/harness/playback/result.js';
import { HEADLINES, type Overview, overallOutcome } from '../checks/findings.js';
import { otherSections } from '../checks/others.js';
import { nucleusCoverage, type Results } from '../checks/results.js';
import { callsSection } from '../checks/verify/calls.js';
import { counterexampleSection } from '../checks/verify/counterexample.js';
import { hasSearched } from '../checks/verify/findings.js';
import { growthSection } from '../checks/verify/growth.js';
import { type Atlas, machinesSection } from './machines.js';
import { markup } from './markup.js';
import { overviewSection, renderVerdict } from './overview.js';
import { renderPage } from './page.js';
import { sometimesSection } from './sometimes.js';
import { sourceSection } from './source.js';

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
