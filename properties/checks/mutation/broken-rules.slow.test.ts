import { expect, it } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { withoutState } from '../../harness/lockstep/trace.js';
import { subjectOf } from '../verify/subject.js';
import { verifySubject } from '../verify/verify.js';
import { BROKEN_RULES } from './named/broken-rules.js';
import { NAMED_MUTANTS } from './selection.js';
import { applyChanges, changesOf } from './source.js';

it('by observations alone, the right rule comes first for 80% of the named mutants', { timeout: 600_000 }, async () => {
  const mutants = NAMED_MUTANTS.filter(({ id }) => id in BROKEN_RULES);
  const missed: string[] = [];
  for (const mutant of mutants) {
    const nucleus = withoutState(createNucleusKernel({ sources: applyChanges(changesOf(mutant)) }));
    const { counterexample } = await verifySubject(subjectOf(createModelKernel(), [nucleus]), { seed: 1, effort: 0.1 });
    if (counterexample?.rules?.[0] !== BROKEN_RULES[mutant.id]) missed.push(`${mutant.id}: ${counterexample?.rules}`);
  }
  console.log(`First for ${mutants.length - missed.length} of ${mutants.length}. Not for:\n${missed.join('\n')}`);
  expect(mutants.length).toBe(Object.keys(BROKEN_RULES).length);
  expect(missed.length / mutants.length).toBeLessThanOrEqual(0.2);
});
