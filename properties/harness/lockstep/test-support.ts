// Faulty kernels for tests: the reference kernel, misled about its system or its steps.

import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import type {
  Kernel,
  KernelInstance,
  KernelState,
  Observation,
  Step,
  System,
} from '../../../model/vocabulary/index.js';

export interface Deception {
  readonly system?: (system: System) => System;
  /** What the kernel does in place of the step. */
  readonly step?: (step: Step, state: KernelState, system: System) => Step;
  readonly state?: (state: KernelState) => KernelState;
}

export function misled(deception: Deception, name: string = 'reference'): Kernel {
  return {
    name,
    boot(system: System): KernelInstance {
      const real = createReferenceKernel().boot(deception.system?.(system) ?? system);
      return {
        step: (step: Step): Observation => real.step(deception.step?.(step, real.state(), system) ?? step),
        state: (): KernelState => deception.state?.(real.state()) ?? real.state(),
      };
    },
  };
}
