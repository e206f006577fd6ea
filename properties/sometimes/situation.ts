import type { KernelState, Operation, StepFields, TaskState } from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import type { Move } from '../harness/lockstep/lockstep.js';

/** Something that must happen sometimes, or the checks that concern it pass only because it never does. */
export interface Situation {
  readonly name: string;
  /** The operations that can bring it about. */
  readonly after: readonly Operation[];
  readonly holds: (move: Move) => boolean;
}

export function sometimes(name: string, after: readonly Operation[], holds: (move: Move) => boolean): Situation {
  return { name, after, holds };
}

export function fields({ step }: Move): StepFields {
  return step;
}

export function taskIn(state: KernelState, name: string | null | undefined): TaskState | undefined {
  return findNamed(state.tasks, name);
}

/** The tasks whose wait the step ended, as they were before it. */
export function released({ before, after }: Move): TaskState[] {
  return before.tasks.filter(
    (task: TaskState, index: number) => task.wait !== null && after.tasks[index].wait === null,
  );
}

/** The status of a call that returned at once. */
export function answered({ before, observation: { returns } }: Move): string | undefined {
  return returns[0]?.task === before.running ? returns[0].status : undefined;
}
