// Runs the checks on one mutant. It takes and gives plain data, so that another thread can do it.

import { createNucleusKernel, type NucleusKernel } from '../../../impl/nucleus/kernel.js';
import { InputError } from '../../../model/vocabulary/index.js';
import type { Checks } from './checks.js';
import type { Change, Verdict } from './result.js';
import { applyChanges } from './source.js';

export interface MutantJob {
  readonly changes: readonly Change[];
  /** Whether to try observations alone as well. */
  readonly observe: boolean;
}

export interface Finding extends Verdict {
  /** If false, `error` has what the assembler or the linker said. */
  readonly assembled: boolean;
  readonly observed?: number;
}

export async function testMutant(checks: Checks, { changes, observe }: MutantJob): Promise<Finding> {
  let nucleus: NucleusKernel | undefined;
  try {
    nucleus = createNucleusKernel({ sources: applyChanges(changes) });
    const kill = await checks.kill(nucleus);
    const observed = observe && kill?.by === 'verify' ? checks.observe(nucleus) : undefined;
    return { assembled: true, kill, observed };
  } catch (error) {
    return { assembled: nucleus !== undefined || !(error instanceof InputError), error: String(error) };
  }
}
