// How long short commands take from start to exit, against Node with nothing to do.

import type { Benchmark, Comparison } from './benchmark.js';
import { median, runCheck, runNode, TERMES } from './termes.js';

const SAMPLES: number = 15;

/** With the goal of each. */
const COMMANDS: readonly (readonly [name: string, atMost: number, run: (sample: number) => void])[] = [
  ['termes --version', 3, (): string => runNode([TERMES, '--version'])],
  ['termes --help', 3, (): string => runNode([TERMES, '--help'])],
  ['termes verify --runs 1', 7, (seed: number): string => runCheck(['verify', '--runs', '1', '--seed', `${seed}`])],
];

function milliseconds(run: () => void): number {
  const began = performance.now();
  run();
  return performance.now() - began;
}

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  // In turns, so that a busy moment falls on all of them.
  const samples = Array.from({ length: SAMPLES }, (_: unknown, sample: number): number[] => [
    milliseconds((): string => runNode(['-e', '0'])),
    ...COMMANDS.map(([, , run]): number => milliseconds((): void => run(sample))),
  ]);
  const [baseline, ...times] = samples[0].map((_: number, index: number) => median(samples.map((row) => row[index])));
  return COMMANDS.map(
    ([name, atMost], index: number): Comparison => ({
      name,
      unit: 'ms',
      ours: times[index],
      baseline,
      against: 'node -e 0',
      goal: { atMost },
    }),
  );
};
