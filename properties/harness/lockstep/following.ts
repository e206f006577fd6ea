// Where the rules leave a choice, two right kernels need not agree. So the model follows one kernel at a time: it finds
// the choices that explain what the kernel did, and then makes them in an ordinary lockstep run.

import { type Explanation, explain, type Sight } from '../../../model/explain.js';
import { createModelKernel, isModelKernel, type ModelKernel } from '../../../model/kernel.js';
import { inDeclaredOrder } from '../../../model/vocabulary/declared-order.js';
import {
  InputError,
  type Kernel,
  type KernelInstance,
  type KernelState,
  type Observation,
  type Scenario,
  type Step,
  type System,
} from '../../../model/vocabulary/index.js';

export interface Following extends Explanation {
  /** Repeats what the kernel did up to its fault, and throws what it threw. */
  readonly repeated: Kernel;
  /** Whether the kernel threw nothing, and the rules allow all that it did. */
  readonly holds: boolean;
  readonly showsState: boolean;
}

let spareModel: ModelKernel | undefined;

/** The model among the kernels, or else one whose coverage nobody reads. */
export function modelAmong(kernels: readonly Kernel[]): ModelKernel {
  const model = kernels.find(isModelKernel);
  if (model !== undefined) return model;
  spareModel ??= createModelKernel();
  return spareModel;
}

/** The kernel is stepped no further than its fault. */
export function follow(kernel: Kernel, scenario: Scenario): Following {
  const seen: Sight[] = [];
  const thrown: unknown[] = [];
  function* sights(): Generator<Sight> {
    try {
      const instance = withDeclaredOrder(kernel).boot(scenario.system);
      for (let number = 0; number <= scenario.steps.length; number++) {
        const observation = number === 0 ? undefined : instance.step(scenario.steps[number - 1]);
        seen.push({ observation, state: instance.state?.() });
        yield seen[number];
      }
    } catch (error) {
      if (error instanceof InputError) throw error;
      thrown.push(error);
    }
  }
  const explanation = explain(scenario, sights());
  const showsState = seen[0]?.state !== undefined;
  const boot = (): KernelInstance => {
    let number = 0;
    const sight = (): Sight => {
      if (number === seen.length) throw thrown[0];
      return seen[number];
    };
    sight();
    const step = (): Observation => {
      number++;
      return sight().observation as Observation;
    };
    return showsState ? { step, state: (): KernelState => sight().state as KernelState } : { step };
  };
  const holds = explanation.allowed === undefined && thrown.length === 0;
  return { ...explanation, repeated: { name: kernel.name, boot }, holds, showsState };
}

/** The kernel, with what has no order in its state listed as the model lists it. */
export function withDeclaredOrder(kernel: Kernel): Kernel {
  return {
    name: kernel.name,
    boot(system: System): KernelInstance {
      const instance = kernel.boot(system);
      const step = (each: Step): Observation => instance.step(each);
      if (instance.state === undefined) return { step };
      return { step, state: (): KernelState => inDeclaredOrder(system, instance.state?.() as KernelState) };
    },
  };
}

/** The first of the kernels that the rules fault, or else the first of all; and the model, making its choices. */
export function pairWithModel(kernels: readonly Kernel[], scenario: Scenario): { model: Kernel; followed?: Kernel } {
  const others = kernels.filter(({ name }: Kernel) => name !== 'model');
  const followings = others.map((kernel: Kernel) => follow(kernel, scenario));
  const index = Math.max(
    0,
    followings.findIndex(({ holds }: Following) => !holds),
  );
  return { model: modelAmong(kernels).along(followings[index]?.moves ?? []), followed: others[index] };
}
