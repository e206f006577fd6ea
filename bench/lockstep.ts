// Steps a second through all three kernels on one worker, generation included, against the plain way of doing it.

import { createModelKernel } from '../model/kernel.js';
import { type Plan, runBatch } from '../properties/checks/verify/batch.js';
import { loadKernel } from '../properties/checks/verify/kernels.js';
import { openSubject } from '../properties/checks/verify/subject.js';
import type { Benchmark, Comparison } from './benchmark.js';
import { runBaseline } from './lockstep/baseline.js';
import { SYSTEM } from './lockstep/system.js';

const RUNS: number = 4000;
const BASELINE_RUNS: number = 300;

/** A shorter run comes first, so that neither side is charged for its compilation. */
async function stepsPerSecond(run: (runs: number) => Promise<number> | number, runs: number): Promise<number> {
  await run(runs / 4);
  const began = performance.now();
  const steps = await run(runs);
  return (1000 * steps) / (performance.now() - began);
}

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const subject = await openSubject();
  const ours = (plan: Plan): Promise<number> =>
    stepsPerSecond(async (runs: number) => {
      const { steps, failing } = await runBatch(subject, plan, { first: runs, end: 2 * runs });
      if (failing) throw new Error(`The benchmark met a fault: ${failing.failure.message}`);
      return steps;
    }, RUNS);
  const [onOneSystem, onRandomSystems] = [await ours({ seed: 1, system: SYSTEM }), await ours({ seed: 1 })];

  const plain = [createModelKernel({ plain: true }), await loadKernel('reference'), await loadKernel('nucleus')];
  const baseline = await stepsPerSecond((runs: number) => runBaseline(plain, SYSTEM, runs), BASELINE_RUNS);
  const common = {
    unit: 'steps/s',
    baseline,
    against: 'fc.commands and transition() on 4 tasks',
    goal: { atLeast: 9 },
  };
  return [
    { ...common, name: 'three kernels, the same 4 tasks', ours: onOneSystem },
    { ...common, name: 'three kernels, random systems of up to 255 tasks', ours: onRandomSystems },
  ];
};
