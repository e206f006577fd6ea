import { assert, expect, it } from 'vitest';
import { createNucleusKernel, type NucleusSources } from '../../../impl/nucleus/kernel.js';
import { environmentFaults, planted } from '../../../impl/nucleus/test-support.js';
import { createModelKernel } from '../../../model/kernel.js';
import type { Scenario } from '../../../model/vocabulary/index.js';
import { formatScenario, parseScenario } from '../formats/index.js';
import { scenarioOfRun, scenarios } from '../generation/scenarios.js';
import { runLockstep } from '../lockstep/lockstep.js';
import { kernelTest } from '../lockstep/scenario-test.js';
import { shrink } from './shrink.js';

const model = createModelKernel();
const arbitrary = scenarios();
const runs: Scenario[] = [];

/** The first of verify's runs that fails, shrunk, saved and read again. */
async function counterexampleFor(sources: NucleusSources): Promise<Scenario> {
  const kernels = [model, createNucleusKernel({ sources })];
  for (let run = 0; run < 1000; run++) {
    runs[run] ??= scenarioOfRun(arbitrary, 1, run);
    const failure = runLockstep(kernels, runs[run]);
    if (failure === undefined) continue;
    const { scenario } = await shrink(kernelTest(kernels), { scenario: runs[run], failure }, { effort: 0 });
    const kept = parseScenario(JSON.parse(formatScenario(scenario)));
    expect(runLockstep(kernels, kept)?.blamed).toContain('nucleus');
    return kept;
  }
  assert.fail('No run failed.');
}

it.each(environmentFaults())('verify finds that $name, and keeps little of the environment', async ({ sources }) => {
  const { environment = {} } = await counterexampleFor(sources);
  expect(Object.keys(environment).length).toBeLessThanOrEqual(2);
});

it('drops an environment that the fault does not need', async () => {
  const kept = await counterexampleFor(planted('task.asm', 'TS$GPRI', 'LDAX B', 'XRA A'));
  expect(kept).not.toHaveProperty('environment');
});
