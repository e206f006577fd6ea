// How often each instruction of the nucleus ran, by source line. Plain JSON.

export interface InstructionCoverage {
  /** For an instruction that a macro made, where the macro was called. */
  readonly file: string;
  readonly line: number;
  readonly runs: number;
  /** How many of the runs met the condition; null if it has none. */
  readonly taken: number | null;
}

export interface NucleusCoverage {
  /** The text of every source, by file name. */
  readonly sources: Readonly<Record<string, string>>;
  /** In order of address. */
  readonly instructions: readonly InstructionCoverage[];
}

/** An instruction that was run. */
export interface ExecutedLine {
  readonly file: string;
  readonly line: number;
  readonly text: string;
}

export interface CoverageRatio {
  readonly covered: number;
  readonly total: number;
}

/** Sums two measurements of the same nucleus. */
export function addNucleusCoverage(first: NucleusCoverage, second: NucleusCoverage): NucleusCoverage {
  const instructions = first.instructions.map((one: InstructionCoverage, at: number): InstructionCoverage => {
    const other = second.instructions[at];
    return { ...one, runs: one.runs + other.runs, taken: one.taken === null ? null : one.taken + (other.taken ?? 0) };
  });
  return { sources: first.sources, instructions };
}

/** A conditional instruction has two branches. */
export function nucleusCoverageRatios({ instructions }: NucleusCoverage): {
  instructions: CoverageRatio;
  branches: CoverageRatio;
} {
  const ratio = (counts: readonly number[]): CoverageRatio => ({
    covered: counts.filter((count: number): boolean => count > 0).length,
    total: counts.length,
  });
  return {
    instructions: ratio(instructions.map(({ runs }: InstructionCoverage): number => runs)),
    branches: ratio(
      instructions.flatMap(({ runs, taken }: InstructionCoverage): number[] =>
        taken === null ? [] : [taken, runs - taken],
      ),
    ),
  };
}
