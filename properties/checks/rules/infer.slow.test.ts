import fc from 'fast-check';
import { expect, it } from 'vitest';
import { verifyKernel } from '../../../index.js';
import { CALL_NAMES, differingRules, PRESETS, TERMES_RULES } from '../../../model/vocabulary/index.js';
import { callsUnder } from '../../harness/generation/domain.js';
import { loadKernel } from '../verify/kernels.js';
import { inferRules } from './infer.js';
import { asProbed } from './prober.js';
import { anyRules, having, kernelWith } from './test-support.js';

const LONG = { timeout: 600_000 };

it.each(['model', 'reference', 'nucleus'])("the %s keeps TERMES's rules", LONG, async (name) => {
  const { inference } = await inferRules(asProbed(await loadKernel(name)));
  expect(inference).toMatchObject({ rules: TERMES_RULES, undecided: [], lacks: [], unexplained: 0 });
});

it.each(Object.keys(PRESETS))('a kernel with the rules and calls of %s is recognised', LONG, async (name) => {
  const { rules, calls } = PRESETS[name];
  const { inference } = await inferRules(having(calls, kernelWith(rules)));
  expect([inference.rules, inference.presets]).toEqual([rules, expect.arrayContaining([name])]);
});

it('with every call, every choice is found', LONG, async () => {
  const property = fc.asyncProperty(anyRules, fc.nat(1000), async (rules, seed) => {
    const { inference } = await inferRules(asProbed(kernelWith(rules, seed)));
    expect(inference).toMatchObject({ rules, undecided: [], unexplained: 0 });
  });
  await fc.assert(property, { seed: 1, numRuns: 50, endOnFailure: true });
});

it('with some calls, a choice is found or said to be undecided, and the kernel passes', LONG, async () => {
  const someCalls = fc.subarray([...callsUnder(PRESETS.ucos.rules, CALL_NAMES)], { minLength: 1 });
  const property = fc.asyncProperty(anyRules, someCalls, fc.nat(1000), async (rules, calls, seed) => {
    const kernel = kernelWith(rules, seed);
    const { inference } = await inferRules(having(calls, kernel));
    const open = inference.undecided.flatMap(Object.keys);
    // With few calls there may be no freedom to take, and then the search below must pass under `fifo`.
    const wrong = differingRules(rules, inference.rules).filter((name) => !open.includes(name) && name !== 'tieBreak');
    expect([wrong, inference.unexplained]).toEqual([[], 0]);
    expect(callsUnder(PRESETS.ucos.rules).filter((call) => !inference.lacks.includes(call))).toEqual(calls);
    expect((await verifyKernel(kernel, { rules: 'auto', only: calls, seed, runs: 15 })).counterexample).toBeUndefined();
  });
  await fc.assert(property, { seed: 1, numRuns: 25, endOnFailure: true });
});
