// One step with the states around it, and the questions that several families of invariants ask about it.

import {
  isTaskCall,
  type KernelState,
  type Observation,
  type Result,
  type Rules,
  rulesOf,
  type StepFields,
  type System,
  type TaskState,
  ticksIn,
  type Wait,
} from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import { type Positions, positionsIn } from './positions.js';

const CLOCK_MASK = 0xffff;

export interface Change {
  readonly before: KernelState;
  readonly step: StepFields;
  readonly observation: Observation;
  readonly after: KernelState;
}

export interface Transition extends Change {
  readonly system: System;
  readonly rules: Rules;
  /** Of the tasks. */
  readonly positions: Positions;
  /** The task that made the step's call; null for a tick, for an interrupt and on an idle CPU. */
  readonly caller: string | null;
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
  const answer = answerOf({ before, step, observation, after });
  const positions = positionsIn(system).tasks;
  return { system, rules: rulesOf(system), positions, before, step, observation, after, caller, answer };
}

/**
 * What the step's call gave without waiting; undefined if it waits, or if there was none. A caller that lost the CPU in
 * its call has not seen the answer yet, and holds it as its result.
 */
export function answerOf({ before, step, observation, after }: Change): Result | undefined {
  if (observation.sign) return { status: observation.sign };
  if (!isTaskCall(step) || before.running === null) return undefined;
  return returnTo(observation, before.running) ?? findNamed(after.tasks, before.running).result ?? undefined;
}

export function returnTo({ returns }: Observation, task: string | null): Result | undefined {
  for (const returned of returns) if (returned.task === task) return returned;
  return undefined;
}

/** How a task's wait ended, whether or not the task has run since; undefined if that is not settled yet. */
export function endOfWait({ after, observation }: Change, taskIndex: number): Result | undefined {
  const { name, wait, result } = after.tasks[taskIndex];
  return wait ? undefined : (result ?? returnTo(observation, name));
}

/** What the task waits for, or will try again to get. */
export function requestOf({ wait, retry }: TaskState): Wait | undefined {
  return wait ?? retry;
}

/** Whether the deadline of the task's request has come by the end of the step. */
export function isDue({ before, step }: Change, task: TaskState): boolean {
  const deadline = requestOf(task)?.deadline ?? null;
  return deadline !== null && (task.retry?.due || ticksBetween(before.clock, deadline) <= ticksIn(step));
}

/** Whether a second try is how the object grants what it has. */
export function grantsByRetry(rules: Rules, { kind }: Wait): boolean {
  return kind === 'semaphore' ? rules.semaphoreGrant === 'retry' : kind === 'mailbox' && rules.mailboxGrant === 'retry';
}

export function isSend({ op }: StepFields): boolean {
  return op === 'SF$SEND' || op === 'MB$SEND';
}

/** Whether the task, given as it was before the step, had a second try to make or got one from the step's send. */
export function couldTryAgain({ rules, before, step, answer }: Transition, { name, wait, retry }: TaskState): boolean {
  if (retry) return true;
  if (!wait || !grantsByRetry(rules, wait) || !isSend(step) || answer?.status !== 'ok') return false;
  const { waiters } =
    step.op === 'SF$SEND' ? findNamed(before.semaphores, step.semaphore) : findNamed(before.mailboxes, step.mailbox);
  return waiters[0] === name;
}

/** The task that the step's call acted on, if the call is the given one and gave `ok`. */
export function subjectOf({ step, answer }: Transition, op: 'TS$SPRI' | 'TS$SUSP' | 'TS$RESM'): string | undefined {
  return step.op === op && answer?.status === 'ok' ? step.task : undefined;
}

export function ticksBetween(from: number, to: number): number {
  return (to - from) & CLOCK_MASK;
}
