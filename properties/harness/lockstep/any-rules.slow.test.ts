import { expect, test } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { scenarioOfRun, scenarios } from '../generation/scenarios.js';
import { erraticChooser, rulesOfSeed } from '../generation/test-support.js';
import { runLockstep } from './lockstep.js';

test('the model allows all that the reference kernel does, and the invariants hold, under 400 sets of rules', () => {
  const model = createModelKernel();
  for (let seed = 0; seed < 400; seed++) {
    const arbitrary = scenarios({ rules: rulesOfSeed(seed), interrupts: true });
    const kernels = [model, createReferenceKernel(erraticChooser(seed))];
    for (let run = 0; run < 8; run++) {
      expect(runLockstep(kernels, scenarioOfRun(arbitrary, seed, run)), `seed ${seed}, run ${run}`).toBeUndefined();
    }
  }
}, 600_000);
