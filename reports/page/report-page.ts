// index.html: what is on it, and in what order.

import type { Playback } from '../../properties/harness/playback/result.js';
import { type Entry, sectionsOf } from '../checks/entries.js';
import { decidingVerdict, HEADLINES, type Overview, overallOutcome } from '../checks/findings.js';
import type { SharedContext } from '../checks/index.js';
import { markup } from './markup.js';
import { overviewSection, renderVerdict } from './overview.js';
import { renderPage, type Section } from './page.js';
import { type ChartsOf, stepCharts } from './step-charts.js';

/** What the page shows beyond the results. */
interface Extras extends SharedContext {
  readonly chartsOf: ChartsOf;
  readonly version: string;
  /** The data files beside the page. */
  readonly files: readonly string[];
}

export async function renderReportPage(entries: readonly Entry[], overview: Overview, extras: Extras): Promise<string> {
  const { version, files } = extras;
  const played = entries.flatMap(({ playback }) => playback ?? []);
  const noted = (playback: Playback): Playback => {
    played.push(playback);
    return playback;
  };
  const sections = await sectionsOf(entries, {
    ...extras,
    playOnModel: (scenario) => noted(extras.playOnModel(scenario)),
    playSaved: (run) => noted(extras.playSaved(run)),
  });
  const links = files.map((file, index) => markup`${index > 0 && ', '}<a href="${file}">${file}</a>`);
  return renderPage({
    title: `${HEADLINES[overallOutcome(overview.checks)]} · TERMES report`,
    top: renderVerdict(overview),
    sections: inOrder(sections, overview),
    templates: await stepCharts(played, extras.chartsOf),
    footer: markup`Made by termes-verify ${version}. The data beside this page: ${links}.`,
  });
}

/** The faults come first, and first of them the one that the verdict names. */
function inOrder(sections: readonly Section[], overview: Overview): Section[] {
  const faults = [decidingVerdict(overview.checks), ...overview.checks].flatMap((check) =>
    check?.outcome === 'fault' ? [check.section, check.section.replace(/counterexample$/, 'further-faults')] : [],
  );
  const leading = [...faults, 'overview'];
  const rank = ({ id }: Section): number => (leading.includes(id) ? leading.indexOf(id) : leading.length);
  return [overviewSection(overview), ...sections].sort((one, other) => rank(one) - rank(other));
}
