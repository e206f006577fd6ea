import { expect, it } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { PRESET_NAMES, PRESETS } from '../../../model/vocabulary/index.js';
import { statusesWithin, withinReach } from './reach.js';
import { subjectOf } from './subject.js';
import { verifySubject } from './verify.js';

const CASES = PRESET_NAMES.filter((name) => name !== 'termes').flatMap((name) =>
  (PRESETS[name].eitherSlicing ? [true, false] : [true]).map((timeSlicing) => ({ name, timeSlicing })),
);

const FREE = ['scheduler.freeToYield: keep', 'scheduler.freeToYield: yield'];

/** Every freedom is taken in turn, so that the model has all its options to follow. */
function restlessKernel() {
  let asked = 0;
  return createReferenceKernel((_, answers) => (Math.imul(++asked, 0x9e3779b1) >>> 16) % answers);
}

it.each(CASES)('counts just what can be reached under $name, slicing $timeSlicing', async ({ name, timeSlicing }) => {
  const limits = { rules: { ...PRESETS[name].rules, timeSlicing }, calls: PRESETS[name].calls };
  const model = createModelKernel();
  const reachable = withinReach(model.coverage(limits.rules), limits);
  const { counterexample, coverage } = await verifySubject(subjectOf(model, [restlessKernel()]), {
    ...limits,
    seed: 1,
    runs: 1500,
  });
  expect(counterexample?.failure).toBeUndefined();
  const reached = (hits: object) =>
    Object.entries(hits)
      .flatMap(([id, count]) => (count > 0 ? [id] : []))
      .sort();
  expect(reached(coverage.model.transitions)).toEqual([...Object.keys(reachable.transitions), ...FREE].sort());
  expect(reached(coverage.model.states)).toEqual(Object.keys(reachable.states).sort());
  for (const call of limits.calls)
    expect(reached(coverage.calls[call]), call).toEqual(statusesWithin(call, limits).toSorted());
});
