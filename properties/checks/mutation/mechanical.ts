// The mechanical mutants: each small change (a slip) to each line that gives an instruction, macros included.

import { readFileSync } from 'node:fs';
import type { ObjectModule, SourceLine, Statement } from '../../../emulator/toolchain/linker/module.js';
import { assembleNucleus } from '../../../impl/nucleus/sources.js';
import { codeOf } from '../races/walk.js';
import { type Slip, slipsOf } from './operators.js';
import type { Change, MechanicalResult } from './result.js';
import { labelOn, linesOf } from './source.js';

export interface MechanicalMutant extends Pick<MechanicalResult, 'id' | 'operator' | 'description' | 'equivalent'> {
  readonly changes: readonly [Change];
}

interface Equivalence {
  readonly reason: string;
  /** Descriptions by id, so that a record does not pass to another instruction when the code moves. */
  readonly mutants: Readonly<Record<string, string>>;
}

/** The mutants that no check can tell from the nucleus. The record explains survivors; it never changes the score. */
export const EQUIVALENCES: readonly Equivalence[] = JSON.parse(
  readFileSync(new URL('./equivalents.json', import.meta.url), 'utf8'),
);

/** In the order of the sources. */
export function mechanicalMutants(): MechanicalMutant[] {
  const { sources, core, managers } = assembleNucleus();
  const code = new Set([...core, ...managers].flatMap(placesOfCode));
  return Object.keys(sources).flatMap((file: string): MechanicalMutant[] => mutantsOfFile(file, code));
}

function placesOfCode({ statements }: ObjectModule): string[] {
  const places = ({ file, line, calledFrom }: SourceLine): string[] => [
    `${file}:${line}`,
    ...(calledFrom ? places(calledFrom) : []),
  ];
  return statements.flatMap(({ kind, source }: Statement): string[] => (kind === 'code' ? places(source) : []));
}

function mutantsOfFile(file: string, code: ReadonlySet<string>): MechanicalMutant[] {
  const mutants: MechanicalMutant[] = [];
  // Before the first label, the module's name stands in for one.
  let label = file.replace(/\..*/, '').toUpperCase();
  let offset = 0;
  for (const [index, text] of linesOf(file).entries()) {
    const defined = labelOn(text);
    if (defined !== undefined) [label, offset] = [defined, 0];
    const instruction = codeOf(text);
    if (!code.has(`${file}:${index + 1}`) || instruction.startsWith('REPT ')) continue;
    const place = `${label}+${offset++}`;
    const unchanged = { file, line: index + 1, before: [instruction] };
    mutants.push(...slipsOf(instruction).map((slip: Slip): MechanicalMutant => mutantOf(place, unchanged, slip)));
  }
  return mutants;
}

function mutantOf(place: string, line: Omit<Change, 'after'>, { operator, name, instruction }: Slip): MechanicalMutant {
  const id = `${place}:${name}`;
  const description = instruction === undefined ? `drop ${line.before[0]}` : `${line.before[0]} -> ${instruction}`;
  const after = instruction === undefined ? [] : [instruction];
  const equivalent = EQUIVALENCES.find(({ mutants }: Equivalence): boolean => mutants[id] === description)?.reason;
  return { id, operator, description, equivalent, changes: [{ ...line, after }] };
}
