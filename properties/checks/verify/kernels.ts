import { nucleusCanRun } from '../../../impl/nucleus/own-rules.js';
import type { NucleusSources } from '../../../impl/nucleus/sources.js';
import type { InspectableKernel, Scenario } from '../../../model/vocabulary/index.js';

export const KERNEL_NAMES = ['model', 'reference', 'nucleus'] as const;
export type KernelName = (typeof KERNEL_NAMES)[number];

/** Those of our kernels that can run the scenario, the model first. */
export function kernelsFor(scenario: Scenario): KernelName[] {
  return KERNEL_NAMES.filter((name: KernelName) => name !== 'nucleus' || nucleusCanRun(scenario));
}

/** On demand, as XState and the emulator each take a while to load. */
export async function loadKernel(name: KernelName, sources?: NucleusSources): Promise<InspectableKernel> {
  if (name === 'model') return (await import('../../../model/kernel.js')).createModelKernel();
  if (name === 'reference') return (await import('../../../impl/reference/kernel.js')).createReferenceKernel();
  return (await import('../../../impl/nucleus/kernel.js')).createNucleusKernel({ sources });
}
