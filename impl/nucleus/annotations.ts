// Reads the annotations in the nucleus's comments. Each is about the instruction at a label that it names, or else
// the one on its line or next after it:
//
//   ; @bound TM_WALK_BACK: others    in a step, that instruction runs at most `others` times
//           MVI     C,-1    ; @bound 1
//           PCHL            ; @jumps IT_IGNORE, user
//
// A file without any, such as one from before there were annotations, is lent ours as far as they still fit.

import { type Annotation, type Annotations, type Linear, VECTORS } from '../../emulator/cpu/index.js';
import { canonicalName } from '../../emulator/toolchain/assembler/tokens.js';
import type { Image, LineEntry, PlacedModule } from '../../emulator/toolchain/linker/image.js';
import type { SourceLine } from '../../emulator/toolchain/linker/module.js';
import { CALL_NAMES, InputError } from '../../model/vocabulary/index.js';
import { assembleNucleus, type NucleusSources } from './sources.js';

/** The nucleus in a linked image. */
export interface LinkedNucleus {
  readonly sources: NucleusSources;
  readonly memory: Uint8Array;
  /** Its instructions, by address. */
  readonly lines: ReadonlyMap<number, LineEntry>;
  /** Gives undefined for a name that is not linked. A file's own name comes before another's. */
  find(name: string, file?: string): number | undefined;
}

type LinkedImage = Pick<Image, 'memory' | 'lines' | 'modules'>;

/** `isOwn` tells the nucleus's modules by their index, as a user's file may have the name of one of them. */
export function linkedNucleus(
  { memory, lines, modules }: LinkedImage,
  sources: NucleusSources,
  isOwn: (index: number) => boolean = (index: number): boolean => Object.hasOwn(sources, modules[index].file),
): LinkedNucleus {
  const own = modules.filter((_: PlacedModule, index: number): boolean => isOwn(index));
  const others = modules.filter((module: PlacedModule): boolean => !own.includes(module));
  const values = new Map<string, number>();
  for (const { symbols } of others)
    for (const symbol of symbols) if (symbol.public) values.set(symbol.name, symbol.value);
  for (const { file, symbols } of own.toReversed()) {
    for (const { name, value } of symbols) values.set(name, value).set(`${file} ${name}`, value);
  }
  const isOwnCode = ({ kind, source, address }: LineEntry): boolean =>
    kind === 'code' &&
    Object.hasOwn(sources, source.file) &&
    !others.some(({ code }: PlacedModule): boolean => code.start <= address && address < code.end);
  const code = lines.filter(isOwnCode);
  return {
    sources,
    memory,
    lines: new Map(code.map((entry: LineEntry): [number, LineEntry] => [entry.address, entry])),
    find: (name: string, file?: string): number | undefined =>
      values.get(`${file} ${canonicalName(name)}`) ?? values.get(canonicalName(name)),
  };
}

interface Written extends SourceLine {
  readonly text: string;
  readonly tentative: boolean;
}

const ANNOTATION: RegExp = /;\s*(@(?:bound|jumps)\b[^;]*)/;
const LXI_SP = 0x31;
const PCHL = 0xe9;
const SPHL = 0xf9;

/** Throws an `InputError` for one that cannot be read. One about code that is not in the image is left out. */
export function readAnnotations(nucleus: LinkedNucleus): Annotations {
  const { sources, memory, lines, find } = nucleus;
  const addresses = (names: readonly string[]): number[] => names.flatMap((name: string) => find(name) ?? []);
  const written = Object.keys(sources).flatMap((file: string): Written[] =>
    lacksAnnotations(file, sources) ? lent(file, sources[file]) : writtenIn(file, sources[file]),
  );
  const starts = addresses([...CALL_NAMES.filter((op: string): boolean => op !== 'IT$SIGN'), 'SCH_TICK', 'LK_DRAIN']);
  const holding = (opcode: number): number[] => [...lines.keys()].filter((at: number) => memory[at] === opcode);
  // A task that gets the CPU back may be part of the way into a call, and what ran meanwhile is not that call's.
  const leave = find('SCH_LEAVE') ?? Number.POSITIVE_INFINITY;
  const resume = holding(SPHL).find((address: number): boolean => address >= leave);
  return {
    claims: written.flatMap((annotation: Written): Annotation[] => resolve(annotation, nucleus)),
    steps: resume === undefined ? starts : [...starts, resume],
    locks: holding(LXI_SP),
    interrupts: [VECTORS.rst55, VECTORS.rst65, VECTORS.rst75, ...addresses(['IT$SIGN'])],
    running: find('RUNNING') ?? 0,
  };
}

/** Whether our file of that name has annotations, and this one has none. */
export function lacksAnnotations(file: string, sources: NucleusSources): boolean {
  return !ANNOTATION.test(sources[file]) && ANNOTATION.test(assembleNucleus().sources[file] ?? '');
}

function writtenIn(file: string, source: string): Written[] {
  return source.split(/\r?\n/).flatMap((line: string, index: number): Written[] => {
    const text = line.includes('@') ? ANNOTATION.exec(line)?.[1].trim() : undefined;
    return text === undefined ? [] : [{ file, line: index + 1, text, tentative: false }];
  });
}

function resolve(written: Written, { lines, memory, find }: LinkedNucleus): Annotation[] {
  const { file, line, tentative } = written;
  const [, keyword, label, rest] = /^@(\w+)\s*(?:([\w$?]+):)?\s*(.*)$/.exec(written.text) as RegExpExecArray;
  const text = `"${written.text}" at ${file}:${line}`;
  // A line of a macro stands for each of its expansions.
  const following = [...lines.values()].filter(({ source }: LineEntry) => source.file === file && source.line >= line);
  const nearest = Math.min(...following.map(({ source }: LineEntry): number => source.line));
  const onLine = following.filter(({ source }: LineEntry): boolean => source.line === nearest);
  const places = label === undefined ? onLine.map(({ address }: LineEntry) => address) : [find(label, file) ?? -1];
  const addresses = places.filter((address: number): boolean => lines.has(address));
  if (keyword === 'bound') {
    const limit = readLimit(rest, written);
    return addresses.map((address: number): Annotation => ({ address, text, tentative, limit }));
  }
  const names = rest.split(/\s*,\s*/);
  if (!names.every((name: string): boolean => /^[\w$?]+$/.test(name))) {
    const remedy = "Write labels with commas between them, and user for users' routines.";
    throw new InputError(`the targets of "${written.text}" cannot be read`, remedy, { file, line });
  }
  const targets = names.flatMap((name: string) => (name === 'user' ? [] : (find(name, file) ?? [])));
  return addresses
    .filter((address: number): boolean => memory[address] === PCHL)
    .map((address: number): Annotation => ({ address, text, tentative, targets, user: names.includes('user') }));
}

function readLimit(expression: string, { file, line, text }: Written): Linear {
  const limit = { constant: 0, tasks: 0, others: 0, classes: 0 };
  for (const term of expression.replace(/\s+/g, '').split(/(?=[+-])/)) {
    const match = /^([+-]?)(?:(\d{1,5})|(?:(\d{1,5})\*)?(tasks|others|classes))$/.exec(term);
    if (match === null) {
      const remedy = 'Write a sum of numbers, tasks, others and classes, such as 2 * tasks + 1. End it with a ;.';
      throw new InputError(`the limit of "${text}" cannot be read`, remedy, { file, line });
    }
    const [, sign, constant, factor = '1', name = 'constant'] = match;
    limit[name as keyof Linear] += Number(`${sign}${constant ?? factor}`);
  }
  return limit;
}

/** A bound fits if the paragraph of code that it is about is unchanged, and targets if there are as many PCHL. */
function lent(file: string, source: string): Written[] {
  const ourSource = assembleNucleus().sources[file];
  const [ours, theirs] = [ourSource, source].map(statementsOf);
  const jumpsIn = (all: readonly Statement[]): Statement[] => all.filter(({ code }) => /\bPCHL$/.test(code));
  return writtenIn(file, ourSource).flatMap((written: Written): Written[] => {
    const label = /^@\w+\s+([\w$?]+:)/.exec(written.text)?.[1];
    const subject = ours.find(({ code, line }) => (label ? code.startsWith(label) : line === written.line));
    const alike = (all: readonly Statement[]): Statement[] =>
      written.text.startsWith('@jumps')
        ? jumpsIn(all)
        : all.filter(({ paragraph }) => paragraph === subject?.paragraph);
    const [from, to] = [alike(ours), alike(theirs)];
    if (subject === undefined || from.length !== to.length) return [];
    return [{ ...written, line: to[from.indexOf(subject)].line, tentative: true }];
  });
}

interface Statement {
  readonly line: number;
  readonly code: string;
  /** All the code between the blank lines around it. */
  readonly paragraph: string;
}

function statementsOf(source: string): Statement[] {
  let line = 0;
  return source.split(/(?<=\n[ \t]*\r?\n)/).flatMap((text: string): Statement[] => {
    const codes = text.split(/(?<=\n)/).map((each: string) => each.replace(/;.*/, '').trim().replace(/\s+/g, ' '));
    const paragraph = codes.filter(Boolean).join('\n');
    return codes.map((code: string): Statement => ({ line: ++line, code, paragraph })).filter(({ code }) => code);
  });
}
