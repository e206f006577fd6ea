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
const SAMPLES: number = 3;

/** The best of several, so that neither side is charged for its compilation, which takes V8 some seconds. */
async function stepsPerSecond(run: () => Promise<number> | number): Promise<number> {
  let best = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const began = performance.now();
    const steps = await run();
    best = Math.max(best, (1000 * steps) / (performance.now() - began));
  }
  return best;
}

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const subject = await openSubject();
  const ours = (plan: Plan): Promise<number> =>
    stepsPerSecond(async () => {
      const { steps, failing } = await runBatch(subject, plan, { first: RUNS, end: 2 * RUNS });
      if (failing) throw new Error(`The benchmark met a fault: ${failing.failure.message}`);
      return steps;
    });
  const [onOneSystem, onRandomSystems] = [await ours({ seed: 1, system: SYSTEM }), await ours({ seed: 1 })];

  const plain = [createModelKernel({ plain: true }), await loadKernel('reference'), await loadKernel('nucleus')];
  const baseline = await stepsPerSecond(() => runBaseline(plain, SYSTEM, BASELINE_RUNS));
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
