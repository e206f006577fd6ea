// The whole default search for races on two threads against one, each from a cold start. It needs two idle cores.

import type { RacesResult } from '../properties/checks/races/result.js';
import type { Benchmark, Comparison } from './benchmark.js';
import { runCheck } from './termes.js';

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const [one, two] = [races(1), races(2)];
  if (one.injections !== two.injections) throw new Error('The result of races depends on the number of threads.');
  const [baseline, ours] = [one, two].map(({ injections, seconds }: RacesResult): number => injections / seconds);
  return [
    {
      name: 'races on two threads',
      unit: 'injections/s',
      ours,
      baseline,
      against: 'one thread',
      goal: { atLeast: 1.4 },
    },
  ];
};

function races(workers: number): RacesResult {
  return JSON.parse(runCheck(['races', '--seed', '1', '--workers', `${workers}`, '--json']));
}
