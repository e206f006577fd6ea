// Compares the model's state at the end of a serial order with the nucleus's, and words the first difference.
//
// The model hands a task its result the moment that it starts the task. The nucleus may start the task and preempt it
// again before it has fetched the result. Until the task sees it, such a result is called owed.

import { sameResult, sameState } from '../../../model/vocabulary/equality.js';
import type { KernelState, Return, TaskState } from '../../../model/vocabulary/index.js';
import { describeDisagreement } from '../lockstep/disagreement.js';
import type { Difference } from '../lockstep/result.js';

/** A path such as `semaphores.s.count`, and the value that each side has there. */
export type Mismatch = Readonly<Record<'path' | 'model' | 'nucleus', string>>;

export function statesAgree(model: KernelState, nucleus: KernelState, owed: readonly Return[]): boolean {
  return sameState(model, withoutOwedResults(model, nucleus, owed));
}

/** For two sides that differ. `seen` is what the model and the nucleus showed besides; it is compared first. */
export function firstMismatch(
  model: KernelState,
  nucleus: KernelState,
  owed: readonly Return[],
  seen: readonly [model: object, nucleus: object] = [{}, {}],
): Mismatch {
  const { path, values } = describeDisagreement('state', 0, [
    { kernel: 'model', value: { ...seen[0], ...model } },
    { kernel: 'nucleus', value: { ...seen[1], ...withoutOwedResults(model, nucleus, owed) } },
  ]).difference as Difference;
  return { path, model: values[0].value, nucleus: values[1].value };
}

/** The nucleus may still hold the very result that a task is owed. Any other result, extra or missing, is a fault. */
function withoutOwedResults(model: KernelState, nucleus: KernelState, owed: readonly Return[]): KernelState {
  let { tasks } = nucleus;
  for (const due of owed) {
    const index = tasks.findIndex(({ name }: TaskState) => name === due.task);
    const { result } = tasks[index];
    if (result === null || model.tasks[index].result !== null || !sameResult(result, due)) continue;
    tasks = tasks.with(index, { ...tasks[index], result: null });
  }
  return tasks === nucleus.tasks ? nucleus : { ...nucleus, tasks };
}
