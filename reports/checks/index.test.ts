import { expect, it } from 'vitest';
import { nucleusCoverage, type Results } from './index.js';

const counted = (source: string, runs: number, taken: number) => ({
  sources: { 'a.asm': source },
  instructions: [{ file: 'a.asm', line: 1, runs, taken }],
});

const resultsWith = (racedSource: string) =>
  ({
    verify: { runs: 1, bounds: {}, coverage: { nucleus: counted('RZ', 5, 0) } },
    races: { coverage: counted(racedSource, 2, 1) },
  }) as unknown as Results;

it("adds the counts of races to verify's, but only those of the same nucleus", () => {
  expect(nucleusCoverage(resultsWith('RZ'))).toEqual({ coverage: counted('RZ', 7, 1), withRaces: true });
  expect(nucleusCoverage(resultsWith('RNZ'))).toEqual({ coverage: counted('RZ', 5, 0), withRaces: false });
});
