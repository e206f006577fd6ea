// One mutant before the battery. Plain data in and out, so that a thread can hold the trial.

import { createNucleusKernel, type NucleusKernel } from '../../../impl/nucleus/kernel.js';
import { InputError } from '../../../model/vocabulary/index.js';
import type { Battery } from './checks.js';
import type { Change, Verdict } from './result.js';
import { applyChanges } from './source.js';

export interface Trial {
  readonly changes: readonly Change[];
  /** Whether to try observations alone as well. */
  readonly observe: boolean;
}

export interface Finding extends Verdict {
  /** If false, `error` has what the assembler or the linker said. */
  readonly assembled: boolean;
  readonly observed?: number;
}

export async function testMutant(battery: Battery, { changes, observe }: Trial): Promise<Finding> {
  let nucleus: NucleusKernel | undefined;
  try {
    nucleus = createNucleusKernel({ sources: applyChanges(changes) });
    const kill = await battery.kill(nucleus);
    const observed = observe && kill?.by === 'verify' ? battery.observe(nucleus) : undefined;
    return { assembled: true, kill, observed };
  } catch (error) {
    return { assembled: nucleus !== undefined || !(error instanceof InputError), error: String(error) };
  }
}
