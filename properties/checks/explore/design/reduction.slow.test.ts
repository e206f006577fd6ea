import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FINDING_KINDS } from '../../../../model/vocabulary/index.js';
import { compareSearches, reducibleDesigns } from './test-support.js';

it('the reduction keeps every verdict of many random designs', { timeout: 600_000 }, async () => {
  const compared: string[][] = [];
  const property = fc.asyncProperty(reducibleDesigns(), async (written) => {
    const kinds = await compareSearches(written);
    if (kinds !== undefined) compared.push(kinds);
  });
  await fc.assert(property, { seed: 2, numRuns: 800 });
  expect(compared.length).toBeGreaterThan(500);
  expect(compared.filter((kinds) => kinds.length === 0).length).toBeGreaterThan(10);
  expect(new Set(compared.flat())).toEqual(
    new Set(FINDING_KINDS.filter((kind) => !['kernel', 'liveness'].includes(kind))),
  );
});
