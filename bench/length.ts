// Time is linear in a scenario's length if a step of a long one costs what a step of a short one does.

import type { Step } from '../model/vocabulary/index.js';
import { openSubject } from '../properties/checks/verify/subject.js';
import { runLockstep } from '../properties/harness/lockstep/lockstep.js';
import type { Benchmark, Comparison } from './benchmark.js';
import { SYSTEM } from './lockstep/system.js';

const [SHORT, LONG]: readonly number[] = [10_000, 100_000];
const SAMPLES: number = 3;

/** Steps that keep the tasks busy however often they are repeated. */
const ROUND: readonly Step[] = [
  { op: 'SF$RCRW', semaphore: 's', units: 2, ticks: 2 },
  { op: 'MB$RCRW', mailbox: 'm', ticks: 3 },
  { op: 'IT$SIGN', exchange: 'x' },
  { op: 'SF$SEND', semaphore: 's', units: 1 },
  { op: 'MB$SEND', mailbox: 'm', segment: 'g' },
  { op: 'TS$DLAY', ticks: 1 },
  { op: 'tick' },
  { op: 'tick', times: 2 },
];

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const { kernels } = await openSubject();
  /** Of as many steps in all, whatever the length. */
  const microsecondsPerStep = (length: number): number => {
    const steps = Array.from({ length }, (_: unknown, index: number) => ROUND[index % ROUND.length]);
    const began = performance.now();
    for (let done = 0; done < LONG; done += length) {
      const failure = runLockstep(kernels, { system: SYSTEM, steps });
      if (failure) throw new Error(`The benchmark met a fault: ${failure.message}`);
    }
    return (1000 * (performance.now() - began)) / LONG;
  };
  // In turns, and the best of each, so that neither is charged for compilation or for a busy moment.
  let [ours, baseline] = [Infinity, Infinity];
  for (let sample = 0; sample < SAMPLES; sample++) {
    ours = Math.min(ours, microsecondsPerStep(LONG));
    baseline = Math.min(baseline, microsecondsPerStep(SHORT));
  }
  const against = 'ten of 10,000 steps';
  return [{ name: 'a scenario of 100,000 steps', unit: 'µs a step', ours, baseline, against, goal: { atMost: 1.25 } }];
};
