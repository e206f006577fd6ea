import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { scenarios } from '../shrinking/arbitraries.js';
import { runLockstep } from './lockstep.js';

test('the three kernels agree, and keep the invariants', () => {
  const kernels = [createModelKernel(), createReferenceKernel(), createNucleusKernel()];
  const agree = (scenario) => {
    expect(runLockstep(kernels, scenario)).toBeUndefined();
  };
  fc.assert(fc.property(scenarios(), agree), { seed: 1986 });
});
