// The nucleus's coverage, line by line.

import type { ExecutedLine, InstructionCoverage, NucleusCoverage } from '../../model/vocabulary/index.js';
import { type Measure, measureOf } from './findings.js';

export interface ListedLine {
  readonly number: number;
  readonly text: string;
  /** None for a comment or a directive, and several for a macro. */
  readonly instructions: readonly InstructionCoverage[];
}

export interface Listing {
  readonly file: string;
  readonly lines: readonly ListedLine[];
  readonly instructions: readonly InstructionCoverage[];
}

/** The files that hold instructions, in the order linked. */
export function listingsOf({ sources, instructions: all }: NucleusCoverage): Listing[] {
  return [...new Set(all.map(({ file }) => file))].map((file) => {
    const instructions = all.filter((instruction) => instruction.file === file);
    const byLine: InstructionCoverage[][] = [];
    for (const instruction of instructions)
      byLine[instruction.line] = [...(byLine[instruction.line] ?? []), instruction];
    const lines = sources[file]
      .trimEnd()
      .split(/\r?\n/)
      .map((text, index) => ({
        number: index + 1,
        text,
        instructions: byLine[index + 1] ?? [],
      }));
    return { file, lines, instructions };
  });
}

/** How often each condition was met and how often not. */
export function branchesOf(instructions: readonly InstructionCoverage[]): [taken: number, notTaken: number][] {
  return instructions.flatMap(({ runs, taken }) => (taken === null ? [] : [[taken, runs - taken]]));
}

/** A line is only as well covered as the least run of its instructions. */
export function runsOf({ instructions }: ListedLine): number {
  return Math.min(...instructions.map(({ runs }) => runs));
}

export function lineAnchor(file: string, line: number): string {
  return `${file}-${line}`;
}

export function describeLine({ file, line, text }: ExecutedLine): string {
  return `${file}:${line} ${text.split(';')[0].replace(/\s+/g, ' ').trim()}`.trim();
}

export function nucleusMeasures(coverage: NucleusCoverage): Measure[] {
  const placed = listingsOf(coverage).flatMap(({ file, lines }) =>
    lines
      .filter(({ instructions }) => instructions.length > 0)
      .map(({ number, text, instructions }) => ({
        name: describeLine({ file, line: number, text }),
        anchor: lineAnchor(file, number),
        instructions,
      })),
  );
  const instructions = placed.flatMap((line) =>
    line.instructions.map(({ runs }) => ({ name: line.name, anchor: line.anchor, hits: runs })),
  );
  const branches = placed.flatMap(({ name, anchor, instructions: own }) =>
    branchesOf(own).flatMap(([taken, notTaken]) => [
      { name: `${name} (taken)`, anchor, hits: taken },
      { name: `${name} (not taken)`, anchor, hits: notTaken },
    ]),
  );
  return [
    measureOf({ key: 'instructions', title: 'Instructions', section: 'source' }, instructions),
    measureOf({ key: 'branches', title: 'Branches', section: 'source' }, branches),
  ];
}
