// `--target`, with `--nucleus`: which of our kernels a command runs.

import { Option } from 'commander';
import { InputError, type InspectableKernel } from '../model/vocabulary/index.js';
import { KERNEL_NAMES, type KernelName, loadKernel } from '../properties/checks/verify/kernels.js';

export function targetOption(description: string): Option {
  return new Option('--target <kernel>', description).choices(KERNEL_NAMES);
}

export async function loadTargets(names: readonly KernelName[], nucleusFolder?: string): Promise<InspectableKernel[]> {
  if (nucleusFolder !== undefined && !names.includes('nucleus')) {
    throw new InputError('--nucleus is given, but the nucleus is not run', 'Use it with --target nucleus.');
  }
  const sources =
    nucleusFolder === undefined
      ? undefined
      : (await import('../impl/nucleus/kernel.js')).loadNucleusSources(nucleusFolder);
  return Promise.all(names.map((name: KernelName): Promise<InspectableKernel> => loadKernel(name, sources)));
}
