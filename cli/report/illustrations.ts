import { describeCharts } from '../../model/charts.js';
import { createModelKernel } from '../../model/kernel.js';
import type { Scenario, TransitionScenarios } from '../../model/vocabulary/index.js';
import { shortestScenarios } from '../../properties/paths/shortest.js';
import { type Player, play } from '../../properties/playback/play.js';
import type { Playback } from '../../properties/playback/result.js';
import type { Results } from '../../reports/findings/results.js';
import type { Illustrations } from '../../reports/report-page.js';
import { counterexamplePlayback } from './kept-playback.js';

/** The same for every report, so found once in a process. */
let shortest: TransitionScenarios | undefined;

export function illustrate(out: string, { verify }: Results, players?: readonly Player[]): Illustrations {
  shortest ??= shortestScenarios();
  const model = createModelKernel();
  return {
    charts: describeCharts(),
    shortest,
    playOnModel: (scenario: Scenario): Playback => play(scenario, [model]),
    playback: counterexamplePlayback(out, verify.counterexample, players),
  };
}
