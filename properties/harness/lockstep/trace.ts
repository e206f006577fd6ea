import type { Kernel, KernelInstance, Observation, Scenario, Step, System } from '../../../model/vocabulary/index.js';

export function traceOf(kernel: Kernel, { system, steps }: Scenario): Observation[] {
  const instance = kernel.boot(system);
  return steps.map((step: Step) => instance.step(step));
}

/** Lets a trace from an adapter or a file take part in a lockstep run. It needs an observation for each step. */
export function recordedKernel(name: string, trace: readonly Observation[]): Kernel {
  return {
    name,
    boot(): KernelInstance {
      let next = 0;
      return { step: (): Observation => trace[next++] };
    },
  };
}

/** The kernel as an adapter would show it: observations only. */
export function withoutState(kernel: Kernel): Kernel {
  return {
    name: kernel.name,
    boot(system: System): KernelInstance {
      const instance = kernel.boot(system);
      return { step: (step: Step): Observation => instance.step(step) };
    },
  };
}
