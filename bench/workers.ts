// Two workers against one on the same runs, once both are warm. It needs two idle cores.

import { runCampaign } from '../properties/checks/verify/campaign/campaign.js';
import { ThreadWorkers } from '../properties/checks/verify/campaign/thread-workers.js';
import { noProgress } from '../properties/checks/verify/progress.js';
import { type KernelsUnderTest, openSubject, responsive } from '../properties/checks/verify/subject.js';
import type { Benchmark, Comparison } from './benchmark.js';

const SEED: number = 1;
const WARM_UP_RUNS: number = 3000;
const RUNS: number = 8000;
const SAMPLES: number = 3;

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const subject = responsive(await openSubject());
  // In turns, and the best of each, so that neither is charged for a busy moment.
  let [ours, baseline] = [0, 0];
  for (let sample = 0; sample < SAMPLES; sample++) {
    ours = Math.max(ours, await stepsPerSecond(subject, 2));
    baseline = Math.max(baseline, await stepsPerSecond(subject, 1));
  }
  return [{ name: 'two workers', unit: 'steps/s', ours, baseline, against: 'one worker', goal: { atLeast: 1.7 } }];
};

async function stepsPerSecond(subject: KernelsUnderTest, workers: number): Promise<number> {
  const threads = new ThreadWorkers(subject, {}, workers);
  try {
    const plan = { seed: SEED };
    await Promise.all(
      Array.from({ length: workers }, (): Promise<unknown> => threads.run(plan, { first: 0, end: WARM_UP_RUNS })),
    );
    if (workers > 1) await threads.startThreads();
    const began = performance.now();
    const { steps, failing } = await runCampaign(threads, plan, {
      first: WARM_UP_RUNS,
      runs: RUNS,
      progress: noProgress(subject),
    });
    if (failing) throw new Error(`The benchmark met a fault: ${failing.failure.message}`);
    return (1000 * steps) / (performance.now() - began);
  } finally {
    await threads.close();
  }
}
