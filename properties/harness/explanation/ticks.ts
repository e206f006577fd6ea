// Shrinking merges ticks, which hides the one that matters. If t1 times out at the 4th tick of `tick x5`, and the kernel
// differs at the 5th, this makes that step `tick x3, tick, tick`.

import {
  type KernelState,
  type Step,
  type TaskState,
  tickStep,
  ticksIn,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import type { ScenarioTest } from '../lockstep/scenario-test.js';
import { costsRestart, type Failing } from '../shrinking/candidates.js';
import { evidenceOf } from './evidence.js';

/** Each tick that ends a wait becomes a step of its own, and so does the last. The failure must remain. */
export async function withTicksApart(test: ScenarioTest, failing: Failing): Promise<Failing> {
  const { scenario, failure } = failing;
  if (scenario.steps.every((step: Step) => ticksIn(step) <= 1) || costsRestart(failure)) return failing;
  const { sights } = evidenceOf(scenario, failure, true);
  const steps = scenario.steps.slice(0, failure.step).flatMap((step: Step, index: number): Step[] => {
    const times = ticksIn(step);
    if (times <= 1) return [step];
    const { clock, tasks } = sights[index].state as KernelState;
    const due = tasks.flatMap(({ wait }: TaskState) =>
      wait?.deadline == null ? [] : [(wait.deadline - clock) & WORD_MAX],
    );
    const single = [...due, ...(index + 1 === failure.step ? [times] : [])];
    const ends = [...new Set([...single.flatMap((tick: number) => [tick - 1, tick]), times])]
      .filter((tick: number) => tick > 0 && tick <= times)
      .sort((one: number, other: number) => one - other);
    return ends.map((end: number, at: number) => tickStep(end - (ends[at - 1] ?? 0)));
  });
  const again = await test.run({ ...scenario, steps });
  if (again?.kind !== failure.kind) return failing;
  const apart = { scenario: { ...scenario, steps: steps.slice(0, again.step) }, failure: again };
  // The difference may now show in an earlier step, and that may be one of several ticks.
  return again.step < steps.length ? withTicksApart(test, apart) : apart;
}
