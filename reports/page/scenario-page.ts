// The page of `replay --html`: the viewer alone, on any scenario.

import type { Scenario } from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/harness/playback/result.js';
import { describeRace } from '../checks/races/text.js';
import { grouped } from '../text/numbers.js';
import { markup } from './markup.js';
import { renderPage, viewer } from './page.js';
import { facts, verdictBanner } from './parts.js';

export interface ScenarioPage {
  readonly title: string;
  readonly scenario: Scenario;
  /** One line, if the scenario failed. */
  readonly failure?: string;
}

export const ITF_FILE: string = 'replay.itf.json';

export function renderScenarioPage({ title, scenario, failure }: ScenarioPage, playback: Playback): Promise<string> {
  const { description, steps } = scenario;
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
    failure ?? (failed ? `The kernels part at step ${firstDifference}.` : 'No kernel faulted, and none differed.');
  const lead = [description, race && `${race} The steps are shown with no interrupt inside.`].filter(Boolean).join(' ');
  return renderPage({
    title: `${title} · TERMES replay`,
    top: verdictBanner(failed ? 'bad' : 'good', failed ? 'A fault was found' : 'No fault found', explanation, details),
    sections: [{ id: 'scenario', title: 'Step by step', lead, body: viewer('playback', playback) }],
    footer: markup`The same trace for other tools: <a href="${ITF_FILE}">${ITF_FILE}</a>`,
  });
}
