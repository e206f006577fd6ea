import type { InspectableKernel, KernelState, Observation, Scenario } from '../../model/vocabulary/index.js';

export interface Run {
  readonly trace: readonly Observation[];
  readonly end: KernelState;
}

export function run(kernel: InspectableKernel, { system, steps }: Scenario): Run {
  const instance = kernel.boot(system);
  const trace = steps.map((step) => instance.step(step));
  return { trace, end: instance.state() };
}
