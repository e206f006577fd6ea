import { join } from 'node:path';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { playSaved, type SavedRun } from '../../../properties/harness/playback/failures.js';
import { type Player, play } from '../../../properties/harness/playback/play.js';
import { renderItf } from '../../../reports/data/itf.js';
import { ITF_FILE, renderScenarioPage, type ScenarioPage } from '../../../reports/page/scenario-page.js';
import { chartsOf } from './charts-of.js';

interface ScenarioPageRequest extends ScenarioPage {
  readonly players: readonly Player[];
  /** What came of a race, which is shown in place of the players. */
  readonly raced?: SavedRun;
}

/** Writes the viewer and an ITF trace for one scenario, and returns the page's path. */
export async function writeScenarioPage(out: string, request: ScenarioPageRequest): Promise<string> {
  const playback = request.raced ? playSaved(request.raced) : play(request.scenario, request.players);
  const page = join(out, 'replay.html');
  writeFile(join(out, ITF_FILE), renderItf(playback, request.title));
  writeFile(page, await renderScenarioPage(request, playback, chartsOf));
  return page;
}
