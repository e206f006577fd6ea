import {
  type CallName,
  type KernelState,
  needsStrictPriority,
  type Operation,
  type Rules,
  type StepFields,
  type TaskState,
} from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import type { Move } from '../harness/lockstep/lockstep.js';
import { answerOf } from '../invariants/transition.js';

/** What it takes for a situation to come about, whichever way the kernel breaks ties. */
export interface Conditions {
  /** The rules that allow it; all if absent. */
  readonly under?: (rules: Rules) => boolean;
  /** Calls that must come before it. */
  readonly needs?: readonly CallName[];
  readonly interrupts?: boolean;
}

/** Something that must happen sometimes, or the checks that concern it pass only because it never does. */
export interface Situation extends Conditions {
  readonly name: string;
  /** The operations that can bring it about. */
  readonly after: readonly Operation[];
  readonly holds: (move: Move) => boolean;
}

export function sometimes(
  name: string,
  after: readonly Operation[],
  holds: (move: Move) => boolean,
  conditions: Conditions = {},
): Situation {
  return { name, after, holds, ...conditions };
}

/** Large systems, large numbers and steps of many ticks are generated (see generation/domain.ts). */
export const UNRESTRICTED: Conditions = { under: (rules: Rules) => !needsStrictPriority(rules) };

export const SUSPENDED_WAITERS: Conditions = {
  under: ({ suspendedWaiter }: Rules) => suspendedWaiter === 'keepsWaiting',
  needs: ['TS$SUSP'],
};

/** The rules have this value for this choice, and the other conditions hold too. */
export function where<Name extends keyof Rules>(name: Name, value: Rules[Name], others: Conditions = {}): Conditions {
  return { ...others, under: (rules: Rules) => rules[name] === value && (others.under?.(rules) ?? true) };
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

/** The status of a call that did not wait. */
export function answered(move: Move): string | undefined {
  return answerOf(move)?.status;
}

/** The task that a call which gave `ok` acted on, as it was before. */
export function target(move: Move): TaskState | undefined {
  return answered(move) === 'ok' ? taskIn(move.before, fields(move).task) : undefined;
}

export function queueOf(state: KernelState, { wait }: TaskState): readonly string[] {
  if (wait === null || wait.object === null) return [];
  const objects = { semaphore: state.semaphores, mailbox: state.mailboxes };
  const among = wait.kind === 'semaphore' || wait.kind === 'mailbox' ? objects[wait.kind] : state.exchanges;
  return findNamed<{ name: string; waiters: readonly string[] }>(among, wait.object).waiters;
}
