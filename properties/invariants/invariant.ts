// What must always hold. None of it is computed by running a kernel, so it checks the model too.

import type { KernelState, Rules, System } from '../../model/vocabulary/index.js';
import type { SystemPositions } from './positions.js';
import type { Transition } from './transition.js';

/** What is wrong, in words; undefined if nothing is. */
export type Flaw = string | undefined;

export interface Invariant {
  readonly name: string;
  /** The rules under which it holds; all if absent. */
  readonly under?: (rules: Rules) => boolean;
  readonly ofState?: (state: KernelState, system: System, positions: SystemPositions) => Flaw;
  readonly ofStep?: (transition: Transition) => Flaw;
}

export interface Violation {
  readonly invariant: string;
  readonly detail: string;
}

/** Whether a wait can end with its task still to try again. */
export function hasSecondTries({ semaphoreGrant, mailboxGrant, suspendedWaiter }: Rules): boolean {
  return semaphoreGrant === 'retry' || mailboxGrant === 'retry' || suspendedWaiter === 'restarts';
}

/** Whether nothing but a tick takes the CPU from a task that could go on. */
export function onlyTicksPreempt({ preemption, timeSlicing, tieBreak }: Rules): boolean {
  return !preemption && timeSlicing && tieBreak === 'fifo';
}
