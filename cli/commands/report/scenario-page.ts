import { join } from 'node:path';
import type { Scenario } from '../../../model/vocabulary/index.js';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { type Player, play } from '../../../properties/harness/playback/play.js';
import { describeRace } from '../../../reports/checks/races/text.js';
import { renderItf } from '../../../reports/data/itf.js';
import { renderScenarioPage } from '../../../reports/page/scenario-page.js';

export interface ScenarioPageRequest {
  readonly title: string;
  readonly scenario: Scenario;
  readonly players: readonly Player[];
  /** One line, if the scenario failed. */
  readonly failure?: string;
}

/** Writes the viewer and an ITF trace for one scenario, and returns the page's path. */
export async function writeScenarioPage(out: string, request: ScenarioPageRequest): Promise<string> {
  const { title, scenario, players, failure } = request;
  const playback = play(scenario, players);
  const race = scenario.race && describeRace(scenario.race, scenario.steps);
  const itfFile = 'replay.itf.json';
  const page = join(out, 'replay.html');
  writeFile(join(out, itfFile), renderItf(playback, title));
  writeFile(
    page,
    await renderScenarioPage({ title, description: scenario.description, playback, failure, race, itfFile }),
  );
  return page;
}
