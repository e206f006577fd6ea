// The invariants, one checker per family. They run after every step and in every explored state, so they loop by
// index and build nothing until one is violated.

import type { KernelState, Observation, Step, System } from '../../model/vocabulary/index.js';
import { checkExchanges, checkExchangesStep } from './exchanges.js';
import { checkMailboxes, checkMailboxesStep } from './mailboxes.js';
import type { Verdict } from './names.js';
import { checkPlaces } from './places.js';
import { positionsIn } from './positions.js';
import { checkQueuesStep } from './queues.js';
import { checkRefusal } from './refusals.js';
import { checkResults, checkResultsStep } from './results.js';
import { checkScheduling, checkSchedulingStep } from './scheduling.js';
import { checkSemaphores, checkSemaphoresStep } from './semaphores.js';
import { checkShape } from './shape.js';
import { checkTimers, checkTimeStep } from './time.js';
import { describeTransition } from './transition.js';

export { INVARIANTS, type Invariant } from './names.js';

/** The first invariant that a state violates. */
export function checkState(system: System, state: KernelState): Verdict {
  const { tasks, segments } = positionsIn(system);
  return (
    checkShape(system, state) ??
    checkPlaces(state, tasks) ??
    checkScheduling(system, state) ??
    checkResults(state) ??
    checkTimers(state, tasks) ??
    checkSemaphores(state, tasks) ??
    checkMailboxes(state, segments) ??
    checkExchanges(system, state)
  );
}

/** The first invariant that a step violates. Both states must have passed `checkState`. */
export function checkStep(
  system: System,
  before: KernelState,
  step: Step,
  observation: Observation,
  after: KernelState,
): Verdict {
  const { tasks } = positionsIn(system);
  const transition = describeTransition(system, before, step, observation, after);
  return (
    checkTimeStep(transition) ??
    checkRefusal(transition) ??
    checkSchedulingStep(transition) ??
    checkResultsStep(transition) ??
    checkQueuesStep(transition, tasks) ??
    checkSemaphoresStep(transition, tasks) ??
    checkMailboxesStep(transition, tasks) ??
    checkExchangesStep(transition)
  );
}
