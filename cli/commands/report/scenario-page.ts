import { join } from 'node:path';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { type Player, play } from '../../../properties/harness/playback/play.js';
import { renderItf } from '../../../reports/data/itf.js';
import { ITF_FILE, renderScenarioPage, type ScenarioPage } from '../../../reports/page/scenario-page.js';

interface ScenarioPageRequest extends ScenarioPage {
  readonly players: readonly Player[];
}

/** Writes the viewer and an ITF trace for one scenario, and returns the page's path. */
export async function writeScenarioPage(out: string, request: ScenarioPageRequest): Promise<string> {
  const playback = play(request.scenario, request.players);
  const page = join(out, 'replay.html');
  writeFile(join(out, ITF_FILE), renderItf(playback, request.title));
  writeFile(page, await renderScenarioPage(request, playback));
  return page;
}
