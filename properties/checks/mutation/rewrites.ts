// The faults that a maintainer makes: each keeps what the code does in the usual case, and goes wrong only when an
// interrupt comes at the wrong time, a value carries, or a routine changes a register. Most rewrite several lines.

import type { Operator } from './result.js';

/** A line that gives code, with what the rewrites need to know of it. */
export interface CodeLine {
  /** Without its comment, and with single spaces. */
  readonly text: string;
  /** The label that stands just before it. */
  readonly label?: string;
  /** Whether it runs only with interrupts off. */
  readonly guarded: boolean;
  /** Whether it is the first line of a loop. */
  readonly loopHead: boolean;
}

export interface Rewrite {
  readonly operator: Operator;
  /** Tells it from the other mutants of the same line. */
  readonly name: string;
  readonly description: string;
  /** It replaces `count` lines, beginning `offset` lines from its own. */
  readonly offset: number;
  readonly count: number;
  readonly after: readonly string[];
}

type Rule = (lines: readonly CodeLine[], at: number) => Rewrite[];

const LOW_HALF: Readonly<Record<string, string>> = { B: 'C', D: 'E', H: 'L' };
const SIGNED: Readonly<Record<string, string>> = { JC: 'JM', JNC: 'JP', RC: 'RM', RNC: 'RP', JM: 'JC' };

const BRANCHES: RegExp = /^(J\w+|CALL|RET|[CR](N?[ZC]|M|P[EO]?)|PCHL|HLT)\b/;
const MOVES_STACK: RegExp = /^(PUSH|POP|XTHL|SPHL|LXI SP|DAD SP|LOCK)\b/;
const READS: RegExp = /^(LDAX?|LHLD|MOV \w,M|(ADD|ADC|SUB|SBB|CMP|INR|DCR) M)\b/;
/** These compute an address in HL and nothing else, so they can be done again after LOCK has changed HL. */
const POINTS: RegExp = /^(LXI H|DAD B|INX H|DCX H|MVI H|MOV [HL],[BC])\b/;
const USES_CARRY: RegExp = /^(ADC|SBB|ACI|SBI|RA[LR]|[JCR]N?C)\b/;
const SETS_CARRY: RegExp = /^(AD[DI]|SU[BI]|CMP|CPI|AN[AI]|[OX]R[AI]|DAD)\b/;

export function rewritesAt(lines: readonly CodeLine[], at: number): Rewrite[] {
  const rules: readonly Rule[] = [hoisted, split, lowByteOnly, noCarry, signed, widened, unsaved];
  return rules.flatMap((rule: Rule): Rewrite[] => rule(lines, at));
}

function replacing(operator: Operator, { text }: CodeLine, after: readonly string[], name: string = operator): Rewrite {
  return { operator, name, description: `${text} -> ${after.join(' / ')}`, offset: 0, count: 1, after };
}

/** The lines that always run just after this one, as far as `ends` allows. */
function straightAfter(lines: readonly CodeLine[], at: number, ends: (text: string) => boolean): string[] {
  const rest = lines.slice(at + 1);
  const end = rest.findIndex(({ text, label }: CodeLine): boolean => label !== undefined || ends(text));
  return rest.slice(0, end < 0 ? undefined : end).map(({ text }: CodeLine): string => text);
}

/** Each read that follows a LOCK or a DI is moved above it, with all that lies between them. */
function hoisted(lines: readonly CodeLine[], at: number): Rewrite[] {
  const guard = lines[at].text;
  if (guard !== 'LOCK' && guard !== 'DI') return [];
  const ends = (text: string): boolean => BRANCHES.test(text) || MOVES_STACK.test(text) || /^[DE]I$/.test(text);
  const run = straightAfter(lines, at, ends);
  return run.flatMap((text: string, index: number): Rewrite[] => {
    if (!READS.test(text) && !/^MOV M,/.test(text)) return [];
    if (guard === 'LOCK' && needsCarry(lines.slice(at + index + 2))) return [];
    const moved = run.slice(0, index + 1);
    const again = guard === 'LOCK' ? moved.filter((one: string): boolean => POINTS.test(one)) : [];
    const [name, description] = [`hoist${moved.length}`, `${moved.join(' / ')} before ${guard}`];
    const after = [...moved, guard, ...again];
    return [{ operator: 'hoist', name, description, offset: 0, count: moved.length + 1, after }];
  });
}

function needsCarry(lines: readonly CodeLine[]): boolean {
  const first = lines.find(({ text }: CodeLine): boolean => USES_CARRY.test(text) || SETS_CARRY.test(text));
  return first !== undefined && USES_CARRY.test(first.text);
}

/** One byte of the word that an LHLD or an SHLD moves. */
function byteOf(text: string, register: 'L' | 'H'): string[] {
  const address = text.slice('LHLD '.length) + (register === 'H' ? ' + 1' : '');
  return text.startsWith('LHLD') ? [`LDA ${address}`, `MOV ${register},A`] : [`MOV A,${register}`, `STA ${address}`];
}

/** A word is moved a byte at a time, with interrupts let in between. Under the lock alone, that would change nothing. */
function split(lines: readonly CodeLine[], at: number): Rewrite[] {
  const { text, guarded } = lines[at];
  if (!guarded || !/^[LS]HLD /.test(text)) return [];
  const after = ['PUSH PSW', ...byteOf(text, 'L'), 'EI', 'NOP', 'DI', ...byteOf(text, 'H'), 'POP PSW'];
  return [{ ...replacing('split', lines[at], after), description: `${text} in two bytes, with interrupts on between` }];
}

function lowByteOnly(lines: readonly CodeLine[], at: number): Rewrite[] {
  const { text } = lines[at];
  if (!text.startsWith('SHLD ')) return [];
  const rewrite = replacing('split', lines[at], ['PUSH PSW', ...byteOf(text, 'L'), 'POP PSW'], 'low');
  return [{ ...rewrite, description: `${text} stores its low byte only` }];
}

function noCarry(lines: readonly CodeLine[], at: number): Rewrite[] {
  const [, step, pair] = /^(IN|DC)X ([BDH])$/.exec(lines[at].text) ?? [];
  return step === undefined ? [] : [replacing('carry', lines[at], [`${step}R ${LOW_HALF[pair]}`])];
}

/** The sign in place of the carry, or the reverse, which is the same for numbers that are less than 128 apart. */
function signed(lines: readonly CodeLine[], at: number): Rewrite[] {
  const [mnemonic, ...operands] = lines[at].text.split(' ');
  if (!Object.hasOwn(SIGNED, mnemonic)) return [];
  return [replacing('signed', lines[at], [[SIGNED[mnemonic], ...operands].join(' ')])];
}

/** Interrupts go off for the rest of a call or from the head of a loop, or a DI moves up to the start of its block. */
function widened(lines: readonly CodeLine[], at: number): Rewrite[] {
  const { text, guarded, loopHead } = lines[at];
  if (text === 'LOCK') return [replacing('widen', lines[at], [text, 'DI'])];
  if (text !== 'DI') return loopHead && !guarded ? [replacing('widen', lines[at], ['DI', text])] : [];
  let first = at;
  while (first > 0 && lines[first].label === undefined && !BRANCHES.test(lines[first - 1].text)) first--;
  if (first === at) return [];
  const passed = lines.slice(first, at).map((line: CodeLine): string => line.text);
  const [description, after] = [`DI before ${passed.join(' / ')}`, ['DI', ...passed]];
  return [{ operator: 'widen', name: 'widen', description, offset: first - at, count: after.length, after }];
}

/** A register pair is no longer saved around a call. */
function unsaved(lines: readonly CodeLine[], at: number): Rewrite[] {
  const push = lines[at].text;
  if (!push.startsWith('PUSH ')) return [];
  const run = straightAfter(lines, at, (text: string): boolean => /^(J\w+|RET|XTHL)\b/.test(text));
  let depth = 1;
  const end = run.findIndex((text: string): boolean => {
    depth += Number(text.startsWith('PUSH ')) - Number(text.startsWith('POP '));
    return depth === 0;
  });
  const after = run.slice(0, end);
  if (run[end] !== push.replace('PUSH', 'POP') || !after.some((text: string) => text.startsWith('CALL '))) return [];
  const description = `drop ${push} and its POP`;
  return [{ operator: 'unsaved', name: 'unsaved', description, offset: 0, count: end + 2, after }];
}
