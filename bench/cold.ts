// Two workers against one as users meet them: in a new process, whose threads must load and compile the code first.
// It needs two idle cores.

import type { VerifyResult } from '../properties/checks/verify/result.js';
import type { Benchmark, Comparison } from './benchmark.js';
import { median, runCheck } from './termes.js';

const SECONDS: number = 15;
const SEEDS: readonly number[] = [1, 2, 3];

function stepsPerSecond(seed: number, workers: number): number {
  const args = ['verify', '--json', '--seed', `${seed}`, '--time', `${SECONDS}`, '--workers', `${workers}`];
  const { steps, seconds }: VerifyResult = JSON.parse(runCheck(args));
  return steps / seconds;
}

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const pairs = SEEDS.map((seed: number): number[] => [stepsPerSecond(seed, 2), stepsPerSecond(seed, 1)]);
  const [ours, baseline] = [0, 1].map((side: number): number => median(pairs.map((pair: number[]) => pair[side])));
  const name = `two workers in a cold verify of ${SECONDS} s`;
  return [{ name, unit: 'steps/s', ours, baseline, against: 'one worker', goal: { atLeast: 1.5 } }];
};
