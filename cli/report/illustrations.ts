import { describeCharts } from '../../model/charts.js';
import type { Player } from '../../properties/playback/play.js';
import type { Results } from '../../reports/findings/results.js';
import type { Illustrations } from '../../reports/report-page.js';
import { counterexamplePlayback } from './kept-playback.js';

export function illustrate(out: string, { verify }: Results, players?: readonly Player[]): Illustrations {
  return {
    charts: describeCharts(),
    examples: new Map(),
    playback: counterexamplePlayback(out, verify.counterexample, players),
  };
}
