import { describeCharts } from '../../model/charts.js';
import { createModelKernel } from '../../model/kernel.js';
import type { Scenario } from '../../model/vocabulary/index.js';
import { type Player, play } from '../../properties/playback/play.js';
import type { Playback } from '../../properties/playback/result.js';
import type { Results } from '../../reports/findings/results.js';
import type { Illustrations } from '../../reports/report-page.js';
import { counterexamplePlayback } from './kept-playback.js';

export function illustrate(out: string, { verify }: Results, players?: readonly Player[]): Illustrations {
  const model = createModelKernel();
  return {
    charts: describeCharts(),
    shortest: {},
    playOnModel: (scenario: Scenario): Playback => play(scenario, [model]),
    playback: counterexamplePlayback(out, verify.counterexample, players),
  };
}
