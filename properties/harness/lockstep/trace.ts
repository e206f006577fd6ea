import {
  inEnvironment,
  type Kernel,
  KernelFault,
  type KernelInstance,
  type Observation,
  type Scenario,
  type Step,
  type System,
} from '../../../model/vocabulary/index.js';

export function traceOf(kernel: Kernel, { system, steps, environment }: Scenario): Observation[] {
  const instance = inEnvironment(kernel, environment).boot(system);
  return steps.map((step: Step) => instance.step(step));
}

/** A kernel that repeats a trace from an adapter or a file. A step past the trace's end throws `fault`. */
export function recordedKernel(
  name: string,
  trace: readonly Observation[],
  fault: string = 'its trace ends before this step',
): Kernel {
  return {
    name,
    boot(): KernelInstance {
      let next = 0;
      return {
        step(): Observation {
          if (next === trace.length) throw new KernelFault(fault);
          return trace[next++];
        },
      };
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
