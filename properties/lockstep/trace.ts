import type { Kernel, KernelInstance, Observation, Scenario, Step } from '../../model/vocabulary/index.js';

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
