// The invariants, each with the rules under which it holds. They run after every step and in every explored state, so
// under TERMES's rules they loop by index and build next to nothing until one is violated.

import {
  type KernelState,
  type Observation,
  type Rules,
  rulesOf,
  type Step,
  type System,
  TERMES_RULES,
} from '../../model/vocabulary/index.js';
import { EXCHANGES } from './exchanges.js';
import type { Invariant, Violation } from './invariant.js';
import { MAILBOXES } from './mailboxes.js';
import { PLACES } from './places.js';
import { positionsIn } from './positions.js';
import { QUEUES } from './queues.js';
import { REFUSALS } from './refusals.js';
import { RESULTS } from './results.js';
import { SCHEDULING } from './scheduling.js';
import { SECOND_TRIES } from './second-tries.js';
import { SEMAPHORES } from './semaphores.js';
import { SHAPE } from './shape.js';
import { SUSPENSION } from './suspension.js';
import { TIME } from './time.js';
import { describeTransition } from './transition.js';

/** In the order in which they are checked. Each may rely on those before it. */
export const ALL_INVARIANTS: readonly Invariant[] = [
  SHAPE,
  PLACES,
  ...SCHEDULING,
  ...SUSPENSION,
  RESULTS,
  REFUSALS,
  ...QUEUES,
  ...TIME,
  ...SECOND_TRIES,
  ...SEMAPHORES,
  ...MAILBOXES,
  ...EXCHANGES,
];

interface Applicable {
  readonly all: readonly Invariant[];
  readonly ofStates: readonly Invariant[];
  readonly ofSteps: readonly Invariant[];
}

const known: WeakMap<Rules, Applicable> = new WeakMap();

function invariantsUnder(rules: Rules): Applicable {
  let applicable = known.get(rules);
  if (!applicable) {
    const holding = ALL_INVARIANTS.filter(({ under }: Invariant) => under?.(rules) ?? true);
    // Records of one shape are quicker to read.
    const all = holding.map(({ name, ofState, ofStep }: Invariant) => ({ name, ofState, ofStep }));
    applicable = {
      all,
      ofStates: all.filter(({ ofState }: Invariant) => ofState),
      ofSteps: all.filter(({ ofStep }: Invariant) => ofStep),
    };
    known.set(rules, applicable);
  }
  return applicable;
}

export function invariantNames(rules: Rules = TERMES_RULES): readonly string[] {
  return invariantsUnder(rules).all.map(({ name }: Invariant) => name);
}

/** The names of those that hold under TERMES's rules. */
export const INVARIANTS: readonly string[] = invariantNames();

/** The first invariant that a state violates. */
export function checkState(system: System, state: KernelState): Violation | undefined {
  const positions = positionsIn(system);
  for (const { name, ofState } of invariantsUnder(rulesOf(system)).ofStates) {
    const detail = ofState?.(state, system, positions);
    if (detail !== undefined) return { invariant: name, detail };
  }
  return undefined;
}

/** The first invariant that a step violates. Both states must have passed `checkState`. */
export function checkStep(
  system: System,
  before: KernelState,
  step: Step,
  observation: Observation,
  after: KernelState,
): Violation | undefined {
  const transition = describeTransition(system, before, step, observation, after);
  for (const { name, ofStep } of invariantsUnder(transition.rules).ofSteps) {
    const detail = ofStep?.(transition);
    if (detail !== undefined) return { invariant: name, detail };
  }
  return undefined;
}
