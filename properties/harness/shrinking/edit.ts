// The types and helpers that the shrinking passes share.

import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import {
  type KernelState,
  type ObjectArgument,
  type Scenario,
  type Step,
  type StepFields,
  type System,
  tickStep,
  ticksIn,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { KINDS, LISTS, namesOf } from '../../../model/vocabulary/names.js';
import { wrap } from '../generation/edges.js';

/** Builds a candidate. It is lazy, as most edits of a pass are never reached. */
export type Edit = () => Scenario;

/** The edits of one kind that might simplify a scenario, largest first. */
export type Pass = (scenario: Scenario) => Iterable<Edit>;

export function objectCount(system: System): number {
  return KINDS.reduce((sum: number, kind: ObjectArgument) => sum + system[LISTS[kind]].length, 0);
}

export function unusedName({ system }: Scenario, prefix: string): string {
  const used = new Set(
    KINDS.flatMap((kind: ObjectArgument) => namesOf(system, kind)).map((name: string) => name.toLowerCase()),
  );
  let number = 1;
  while (used.has(prefix + number)) number++;
  return prefix + number;
}

/** The whole amount, then half of it, and so on: with repeated passes, a binary search. */
export function* cuts(amount: number): Generator<number> {
  for (let cut = amount; cut > 0; cut = Math.floor(cut / 2)) yield cut;
}

export function fieldsOf(step: Step): StepFields {
  return step;
}

/** Adds the ticks to the last step if that is a tick with room for them, and otherwise as a new step. */
export function addTicks(steps: Step[], ticks: number): void {
  const earlier = steps.length === 0 ? 0 : ticksIn(steps[steps.length - 1]);
  if (earlier > 0 && earlier + ticks <= WORD_MAX) steps[steps.length - 1] = tickStep(earlier + ticks);
  else steps.push(tickStep(ticks));
}

export function shiftLimit(step: Step, ticks: number): Step {
  return 'until' in step ? { ...step, until: wrap(step.until + ticks) } : step;
}

export function renameIn(step: Step, kind: ObjectArgument, names: ReadonlyMap<string, string>): Step {
  const renamed = names.get(fieldsOf(step)[kind] ?? '');
  return renamed === undefined ? step : { ...step, [kind]: renamed };
}

const histories: WeakMap<Scenario, KernelState[]> = new WeakMap();

/** The state before each step, and that after the last. */
export function historyOf(scenario: Scenario): readonly KernelState[] {
  let states = histories.get(scenario);
  if (states === undefined) {
    const reference = createReferenceKernel().boot(scenario.system);
    states = [reference.state()];
    for (const step of scenario.steps) {
      reference.step(step);
      states.push(reference.state());
    }
    histories.set(scenario, states);
  }
  return states;
}
