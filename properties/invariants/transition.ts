// One step with the states around it, and the questions that several families of invariants ask about it.

import {
  isTaskCall,
  type KernelState,
  type Observation,
  type Result,
  type StepFields,
  type System,
} from '../../model/vocabulary/index.js';

const CLOCK_MASK = 0xffff;

export interface Transition {
  readonly system: System;
  readonly before: KernelState;
  readonly step: StepFields;
  readonly observation: Observation;
  readonly after: KernelState;
  /** The task that made the step's call; null for a tick, for IT$SIGN and on an idle CPU. */
  readonly caller: string | null;
  /** What the call or IT$SIGN gave at once; undefined if it waits, or if there was none. */
  readonly answer: Result | undefined;
}

export function describeTransition(
  system: System,
  before: KernelState,
  step: StepFields,
  observation: Observation,
  after: KernelState,
): Transition {
  const caller = isTaskCall(step) ? before.running : null;
  const answer = observation.sign ? { status: observation.sign } : returnTo(observation, caller);
  return { system, before, step, observation, after, caller, answer };
}

export function returnTo({ returns }: Observation, task: string | null): Result | undefined {
  for (const returned of returns) if (returned.task === task) return returned;
  return undefined;
}

/** How a task's wait ended, whether or not the task has run since; undefined if it still waits. */
export function endOfWait({ after, observation }: Transition, taskIndex: number): Result | undefined {
  const { name, wait, result } = after.tasks[taskIndex];
  return wait ? undefined : (result ?? returnTo(observation, name));
}

export function ticksBetween(from: number, to: number): number {
  return (to - from) & CLOCK_MASK;
}
