import { expect, it } from 'vitest';
import { nucleusCoverage } from './entries.js';

const counted = (source: string, runs: number, taken: number) => ({
  sources: { 'a.asm': source },
  instructions: [{ file: 'a.asm', line: 1, runs, taken }],
});

function coverageWith(racedSource: string, outOfDate?: string) {
  const entries = [
    { check: 'verify', result: { runs: 1, bounds: {}, coverage: { nucleus: counted('RZ', 5, 0) } } },
    { check: 'races', outOfDate, result: { coverage: counted(racedSource, 2, 1) } },
  ];
  return nucleusCoverage(entries[0], entries);
}

it("adds the counts of races to verify's, but only current ones of the same nucleus", () => {
  expect(coverageWith('RZ')).toEqual({ coverage: counted('RZ', 7, 1), withRaces: true });
  expect(coverageWith('RNZ')).toEqual({ coverage: counted('RZ', 5, 0), withRaces: false });
  expect(coverageWith('RZ', 'termes has changed').withRaces).toBe(false);
});
