// The page of `replay --html`: the viewer alone, on any scenario.

import type { Scenario } from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/harness/playback/result.js';
import { findingMarks } from '../checks/explore/marks.js';
import { raceMarks } from '../checks/races/marks.js';
import { describeRace } from '../checks/races/text.js';
import { grouped } from '../text/numbers.js';
import { markup } from './markup.js';
import { renderPage, viewer } from './page.js';
import { facts, replayCommand, verdictBanner } from './parts.js';
import { type ChartsOf, stepCharts } from './step-charts.js';

export interface ScenarioPage {
  readonly title: string;
  readonly scenario: Scenario;
  /** One line, if the scenario failed. */
  readonly failure?: string;
  /** The id of the rule that is most likely broken. */
  readonly rule?: string;
  /** The command that replays it. */
  readonly replay?: string;
  /** Those of the nucleus, if the scenario has a race. */
  readonly sources?: Readonly<Record<string, string>>;
}

export const ITF_FILE: string = 'replay.itf.json';

export async function renderScenarioPage(page: ScenarioPage, playback: Playback, chartsOf: ChartsOf): Promise<string> {
  const { title, scenario, failure, rule, replay, sources = {} } = page;
  const { description, steps, finding } = scenario;
  const race = scenario.race && describeRace(scenario.race, steps);
  const { system, kernels, length, firstDifference } = playback;
  const failed = failure !== undefined || firstDifference !== null;
  const details = facts([
    ['Scenario', title],
    ['Kernels', kernels.map(({ name }) => name).join(', ')],
    ['Steps', grouped(length)],
    ['Tasks', system.tasks.length],
    ['Priority classes', system.priorities],
  ]);
  const explanation =
    (failure && markup`<strong>${failure}.</strong>`) ??
    (failed ? `The kernels part at step ${firstDifference}.` : 'No kernel faulted, and none differed.');
  const lead = [description !== failure && description, race].filter(Boolean).join(' ');
  const marks = {
    rule,
    race: scenario.race && raceMarks(scenario.race, sources),
    ...(scenario.race && !failed && { start: scenario.race.step }),
    ...(finding && findingMarks(finding, length)),
  };
  return renderPage({
    title: `${title} · TERMES replay`,
    top: verdictBanner(failed ? 'bad' : 'good', failed ? 'A fault was found' : 'No fault found', explanation, details),
    sections: [
      {
        id: 'scenario',
        title: 'Step by step',
        lead,
        body: markup`${replayCommand(replay)}${viewer('playback', playback, marks)}`,
      },
    ],
    templates: await stepCharts([playback], chartsOf),
    footer: markup`The same trace for other tools: <a href="${ITF_FILE}">${ITF_FILE}</a>`,
  });
}
