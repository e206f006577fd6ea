// index.html: what is on it, and in what order.

import type { Chart, Scenario, TransitionScenarios } from '../model/vocabulary/index.js';
import type { Playback } from '../properties/playback/result.js';
import { HEADLINES, overallOutcome } from './findings/findings.js';
import type { Results } from './findings/results.js';
import { markup } from './html/markup.js';
import { renderPage } from './html/page.js';
import { callsSection } from './sections/calls.js';
import { counterexampleSection } from './sections/counterexample.js';
import { exploreSection } from './sections/explore.js';
import { growthSection } from './sections/growth.js';
import { machinesSection } from './sections/machines.js';
import { type Overview, overviewSection, renderVerdict } from './sections/overview.js';
import { sometimesSection } from './sections/sometimes.js';
import { sourceSection } from './sections/source.js';
import { timingSection } from './sections/timing.js';

/** What the page shows beyond the results, all of it got by running the machines and kernels. */
export interface Illustrations {
  readonly charts: readonly Chart[];
  readonly shortest: TransitionScenarios;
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
  const { verify, timing, explore } = results;
  const { nucleus } = verify.coverage;
  const { charts, shortest, playback, playOnModel } = illustrations;
  const sections = [
    verify.counterexample && playback && counterexampleSection(verify.counterexample, playback),
    overviewSection(overview),
    await machinesSection(charts, verify.coverage.model, shortest, playOnModel),
    callsSection(verify),
    sometimesSection(verify),
    growthSection(verify, overview.measures),
    nucleus && sourceSection(nucleus, false),
    timing && timingSection(timing),
    explore && exploreSection(explore, playOnModel),
  ];
  const links = files.map((file, index) => markup`${index > 0 && ', '}<a href="${file}">${file}</a>`);
  return renderPage({
    title: `${HEADLINES[overallOutcome(overview.checks)]} · TERMES report`,
    top: renderVerdict(overview),
    sections: sections.filter((section) => section !== undefined),
    footer: markup`Made by termes-verify ${version}. The data beside this page: ${links}.`,
  });
}
