// Where the rules leave choices, kernels in lockstep must make the same ones. The model is told which options to take.
// The reference kernel numbers its choices in its own way, so it tries them all and keeps the outcome that the model
// had. If it has no such outcome, it keeps its last one, and the comparison fails.

import { createReferenceKernel } from '../../../../impl/reference/kernel.js';
import type { ModelInstance, ModelKernel } from '../../../../model/kernel.js';
import type { Report } from '../../../../model/machines/messages.js';
import { makeMove, observationOf } from '../../../../model/runtime/chosen/moves.js';
import type { ChosenNetwork } from '../../../../model/runtime/chosen/network.js';
import { inDeclaredOrder } from '../../../../model/vocabulary/declared-order.js';
import { sameObservation, sameState } from '../../../../model/vocabulary/equality.js';
import {
  type InspectableInstance,
  type InspectableKernel,
  type KernelState,
  leavesChoices,
  type Observation,
  type Step,
  type System,
} from '../../../../model/vocabulary/index.js';
import { Choices, inFixedOrder } from '../choices.js';

/** The model comes first, and the others are compared with it. */
export type Kernels = readonly [ModelKernel, ...InspectableKernel[]];

/** The model boots into its state number `root`, and asks `nextChoices` before each step. */
export function steered(
  kernels: Kernels,
  system: System,
  root: number,
  nextChoices: () => readonly number[],
): readonly InspectableKernel[] {
  if (!leavesChoices(system)) return kernels;
  const [{ name }, ...others] = kernels;
  const model = kernels[0].boot(system);
  model.restore(model.boots()[root]);
  let latest: Observation;
  const leader = withStep(model, (step: Step): Observation => {
    latest = stepWith(model, step, nextChoices());
    return latest;
  });
  const follower = (other: InspectableKernel): InspectableKernel =>
    other.name === 'reference' ? { name: other.name, boot: () => following(system, model, () => latest) } : other;
  return [{ name, boot: () => leader }, ...others.map(follower)];
}

function stepWith(model: ModelInstance, step: Step, choices: readonly number[]): Observation {
  const reports: Report[] = [];
  let made = 0;
  makeMove(model.network as ChosenNetwork, step, reports, (options) =>
    options.indexOf(inFixedOrder(options)[choices[made++]]),
  );
  return observationOf({ cells: model.network.cells, reports });
}

function following(system: System, model: ModelInstance, expected: () => Observation): InspectableInstance {
  const choices = new Choices();
  const kernel: InspectableKernel = createReferenceKernel((_, answers) => choices.pick(answers));
  let instance = kernel.boot(system);
  const state = (): KernelState => inDeclaredOrder(system, instance.state());
  const agrees = (): boolean => sameState(model.state(), state());
  while (!agrees() && choices.next()) instance = kernel.boot(system);
  const step = (made: Step): Observation => {
    const before = instance.save();
    choices.set([]);
    for (;;) {
      const observation = instance.step(made);
      if ((sameObservation(expected(), observation) && agrees()) || !choices.next()) return observation;
      instance.restore(before);
    }
  };
  return { ...withStep(instance, step), state };
}

function withStep(instance: InspectableInstance, step: InspectableInstance['step']): InspectableInstance {
  return {
    step,
    state: () => instance.state(),
    save: () => instance.save(),
    restore: (snapshot: unknown): void => instance.restore(snapshot),
  };
}
