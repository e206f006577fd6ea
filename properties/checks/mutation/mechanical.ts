// The mechanical mutants: each small change (a slip) to each line that gives an instruction, macros included, and each
// rewrite that begins there.

import { readFileSync } from 'node:fs';
import type { ObjectModule, SourceLine, Statement } from '../../../emulator/toolchain/linker/module.js';
import { Firmware } from '../../../impl/nucleus/rig/firmware.js';
import { assembleNucleus } from '../../../impl/nucleus/sources.js';
import { analyseReach } from '../races/interruptible.js';
import { codeOf } from '../races/walk.js';
import { type Slip, slipsOf } from './operators.js';
import type { Change, MechanicalResult } from './result.js';
import { type CodeLine, type Rewrite, rewritesAt } from './rewrites.js';
import { labelOn, linesOf } from './source.js';
import { valueMutants } from './values.js';

export interface MechanicalMutant extends Pick<MechanicalResult, 'id' | 'operator' | 'description' | 'equivalent'> {
  readonly changes: readonly [Change];
  /** The system of `prove` that it faces, if it needs a particular value. */
  readonly system?: string;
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

/** In the order of the sources, and then those that need a particular value. */
export function mechanicalMutants(): MechanicalMutant[] {
  const { sources, core, managers } = assembleNucleus();
  const code = new Set([...core, ...managers].flatMap(placesOfCode));
  const open = interruptiblePlaces();
  const ofLines = Object.keys(sources).flatMap((file: string) => mutantsOf(file, codeLines(file, code, open)));
  return [...ofLines, ...valueMutants()];
}

function interruptiblePlaces(): Set<string> {
  const firmware = new Firmware();
  const { interruptible } = analyseReach(firmware);
  const open = [...firmware.instructions].filter(([address]) => interruptible.has(address));
  return new Set(open.map(([, { file, line }]): string => `${file}:${line}`));
}

function placesOfCode({ statements }: ObjectModule): string[] {
  const places = ({ file, line, calledFrom }: SourceLine): string[] => [
    `${file}:${line}`,
    ...(calledFrom ? places(calledFrom) : []),
  ];
  return statements.flatMap(({ kind, source }: Statement): string[] => (kind === 'code' ? places(source) : []));
}

interface PlacedLine extends CodeLine {
  readonly line: number;
  /** A label, and the instructions after it. */
  readonly place: string;
}

function codeLines(file: string, code: ReadonlySet<string>, open: ReadonlySet<string>): PlacedLine[] {
  const source = linesOf(file);
  const lines: PlacedLine[] = [];
  // Before the first label, the module's name stands in for one.
  let label = file.replace(/\..*/, '').toUpperCase();
  let offset = 0;
  for (const [index, written] of source.entries()) {
    const defined = labelOn(written);
    if (defined !== undefined) [label, offset] = [defined, 0];
    const [text, line] = [codeOf(written), index + 1];
    if (!code.has(`${file}:${line}`) || text.startsWith('REPT ')) continue;
    const jumpsBack = (later: string): boolean => /^J\w+ (\S+)$/.exec(codeOf(later))?.[1] === label;
    lines.push({
      text,
      line,
      place: `${label}+${offset}`,
      ...(offset === 0 && { label }),
      // Nothing can interrupt Wboot, and a macro's lines are known by the places where it is used.
      guarded: file.endsWith('.asm') && !open.has(`${file}:${line}`) && file !== 'wboot.asm',
      loopHead: offset === 0 && open.has(`${file}:${line}`) && source.slice(index).some(jumpsBack),
    });
    offset += 1;
  }
  return lines;
}

function mutantsOf(file: string, lines: readonly PlacedLine[]): MechanicalMutant[] {
  const source = linesOf(file);
  return lines.flatMap(({ text, place }: PlacedLine, at: number): MechanicalMutant[] => {
    const slips = slipsOf(text).map((slip: Slip): Rewrite => asRewrite(text, slip));
    return [...slips, ...rewritesAt(lines, at)].map(
      ({ operator, name, description, offset, count, after }: Rewrite) => {
        const id = `${place}:${name}`;
        const [first, last] = [lines[at + offset].line, lines[at + offset + count - 1].line];
        const change = { file, line: first, before: source.slice(first - 1, last).map(codeOf), after };
        const equivalent = EQUIVALENCES.find(
          ({ mutants }: Equivalence): boolean => mutants[id] === description,
        )?.reason;
        return { id, operator, description, equivalent, changes: [change] };
      },
    );
  });
}

function asRewrite(text: string, { operator, name, instruction }: Slip): Rewrite {
  const description = instruction === undefined ? `drop ${text}` : `${text} -> ${instruction}`;
  return { operator, name, description, offset: 0, count: 1, after: instruction === undefined ? [] : [instruction] };
}
