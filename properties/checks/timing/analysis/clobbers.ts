// Holds each `Clobbers:` comment against every path of its routine or macro. A register that neither that line nor the
// `Out:` line names must come back as it went in. The flags are free, unless the line says `nothing` or `carry`.

import { FLAG } from '../../../../emulator/cpu/index.js';
import type { LineEntry } from '../../../../emulator/toolchain/linker/image.js';
import type { SourceLine } from '../../../../emulator/toolchain/linker/module.js';
import type { SourcePosition } from '../../../../model/vocabulary/index.js';
import { Graph, type Node, reachable } from './graph.js';
import { computationOf } from './opcodes.js';
import { OUTSIDE, type Program, taskState } from './program.js';
import { PAIR, REGISTER, State } from './state.js';
import { ORIGIN, wordAt } from './values.js';

export interface ClobbersCheck {
  readonly routine: string;
  /** Of the comment. */
  readonly position: SourcePosition;
  /** What the routine may change although the comment does not say so. */
  readonly changed: readonly string[];
  /** Whether every path could be followed. */
  readonly complete: boolean;
}

interface Comment {
  readonly position: SourcePosition;
  /** The header that it stands in, line by line, and the lines after that. */
  readonly header: readonly string[];
  readonly body: readonly string[];
  readonly bodyLine: number;
}

/** Code that a comment is about. It ends by returning, or else on reaching `end`. */
interface Subject {
  readonly name: string;
  readonly start: number;
  readonly end?: number;
}

const CLOBBERS: RegExp = /^\s*;\s*Clobbers:(.*)/i;

/** `nodes` tell on which stacks each routine runs. */
export function checkClobbers(program: Program, nodes: readonly Node[]): ClobbersCheck[] {
  const onTask = new Set(nodes.filter(({ state }: Node) => state.onTask).map(({ state }: Node): number => state.pc));
  const onSystem = new Set(nodes.filter(({ state }: Node) => !state.onTask).map(({ state }: Node): number => state.pc));
  const stacksOf = (pc: number): boolean[] => (onTask.has(pc) ? [true, ...(onSystem.has(pc) ? [false] : [])] : [false]);
  const comments = Object.keys(program.nucleus.sources).flatMap((file: string) => commentsIn(file, program));
  return comments.flatMap((comment: Comment): ClobbersCheck[] =>
    subjectsOf(comment, program).map((subject: Subject) => check(program, comment, subject, stacksOf(subject.start))),
  );
}

function commentsIn(file: string, program: Program): Comment[] {
  const lines = program.linesOf(file);
  const isComment = (index: number): boolean => /^\s*;/.test(lines[index] ?? '');
  return lines.flatMap((text: string, index: number): Comment[] => {
    if (!CLOBBERS.test(text)) return [];
    let [first, next] = [index, index];
    while (isComment(first - 1)) first--;
    while (isComment(next)) next++;
    const position = { file, line: index + 1 };
    return [{ position, header: lines.slice(first, next), body: lines.slice(next), bodyLine: next + 1 }];
  });
}

/** The macro that follows, in its first expansion; or the label that follows, and any that the header begins with. */
function subjectsOf({ position: { file }, header, body, bodyLine }: Comment, { nucleus }: Program): Subject[] {
  const first = body.find((line: string): boolean => line.trim() !== '') ?? '';
  const macro = /^([\w$?]+):?\s+MACRO\b/i.exec(first)?.[1];
  if (macro !== undefined) {
    const lastLine = bodyLine + body.findIndex((line: string): boolean => /^\s*ENDM\b/i.test(line));
    const within = (source?: SourceLine): boolean =>
      source !== undefined &&
      ((source.file === file && source.line >= bodyLine && source.line <= lastLine) || within(source.calledFrom));
    const start = [...nucleus.lines.values()].find(({ source }: LineEntry): boolean => within(source))?.address;
    if (start === undefined) return [];
    let end = start;
    for (let at = nucleus.lines.get(end); at && within(at.source); at = nucleus.lines.get(end)) end += at.size;
    return [{ name: macro, start, end }];
  }
  const listed = /^\s*;\s*([\w$?]+(?:, [\w$?]+)*)(?::|\s*$)/.exec(header[0])?.[1].split(', ') ?? [];
  const names = new Set([...listed, ...(/^([\w$?]+):/.exec(first)?.slice(1) ?? [])]);
  return [...names].flatMap((name: string): Subject[] => {
    const start = nucleus.find(name, file);
    return start !== undefined && nucleus.lines.has(start) ? [{ name, start }] : [];
  });
}

/** The names of the registers that must be kept, with `F` for all the flags and `other flags` for all but the carry. */
function keptBy({ header }: Comment): string[] {
  const listed = header.flatMap((line: string): string[] => CLOBBERS.exec(line)?.slice(1) ?? []).join();
  if (/^\s*(all|everything)\b/i.test(listed)) return [];
  const outputs = /^\s*;\s*Out:(.*(?:\n\s*;\s{2,}.*)*)/im.exec(header.join('\n'))?.[1] ?? '';
  const free = [
    ...(listed.match(/\b(PSW|BC|DE|HL|[ABCDEHL])\b/g) ?? []),
    ...(outputs.match(/\b(BC|DE|HL|[ABCDEHL])(?= =)/g) ?? []),
  ]
    .join('')
    .replace('PSW', 'A');
  const kept = [...'ABCDEHL'].filter((name: string): boolean => !free.includes(name));
  if (/^\s*(nothing|none)\b/i.test(listed) && outputs === '') return [...kept, 'F'];
  return /\bcarry\b/i.test(listed) && outputs === '' ? [...kept, 'other flags'] : kept;
}

function check(program: Program, comment: Comment, { name, start, end }: Subject, stacks: boolean[]): ClobbersCheck {
  const kept = keptBy(comment);
  const entries = stacks.map((onTask: boolean): State => {
    const state = Object.assign(onTask ? taskState() : new State(0, false, 'off'), { pc: start });
    for (const pair of Object.values(PAIR)) state.setPair(pair, wordAt(ORIGIN.entry + pair, 0));
    return state.pushReturn(OUTSIDE.caller);
  });
  const { registers } = entries[0].copy();
  const ends = ({ pc }: State): boolean => pc === (end ?? OUTSIDE.caller);
  const nodes = [...reachable(kept.length === 0 ? [] : new Graph(program, { ends }).explore(entries)).keys()];
  const changes = (register: string, { state }: Node): boolean => {
    if (register === 'other flags') {
      return !ends(state) && ((computationOf(program.nucleus.memory[state.pc])?.flagsWritten ?? 0) & ~FLAG.carry) !== 0;
    }
    const code = REGISTER[register as keyof typeof REGISTER];
    return ends(state) && state.registers[code] !== registers[code];
  };
  const changed = kept.filter((register: string): boolean => nodes.some((node: Node) => changes(register, node)));
  return {
    routine: name,
    position: comment.position,
    changed: changed.map((register: string): string => (register === 'F' ? 'the flags' : register)),
    complete: nodes.every(({ lost }: Node): boolean => lost === undefined),
  };
}
