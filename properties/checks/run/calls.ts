// Between the 8085's registers and the model's steps and results, by PL/M-80's convention.

import { type Cpu, hex } from '../../../emulator/cpu/index.js';
import {
  type ArgumentName,
  CALLS,
  type CallName,
  type CallOf,
  type Result,
  STATUSES,
} from '../../../model/vocabulary/index.js';
import type { Program } from './program.js';

const NUMBERS: ReadonlySet<ArgumentName> = new Set(['priority', 'units', 'count', 'until', 'ticks']);

/** The call at whose entry the CPU stands; or, if it has a bad token, what is wrong with it. */
export function readCall<Name extends CallName>(op: Name, cpu: Cpu, program: Program): CallOf<Name> | string {
  const names = CALLS[op].args;
  const words = names.length > 2 ? [cpu.word(cpu.sp + 2), cpu.bc, cpu.de] : [cpu.bc, cpu.de];
  const step: Record<string, string | number> = { op };
  for (const [index, name] of names.entries()) {
    const word = words[index];
    const object = NUMBERS.has(name) ? null : program.objects.get(word);
    if (object === null) step[name] = name === 'priority' ? word & 0xff : word;
    else if (object?.kind === name) step[name] = object.name;
    else return describeBadToken(op, name, word, program);
  }
  return step as CallOf<Name>;
}

function describeBadToken(op: CallName, wanted: ArgumentName, word: number, { objects }: Program): string {
  const object = objects.get(word);
  const given = object ? `the token of ${object.kind} ${object.name}` : `${hex(word)}, which is no token,`;
  return `gave ${op} ${given} in place of ${wanted === 'exchange' ? 'an' : 'a'} ${wanted}`;
}

/** How many bytes the return from a call takes off the stack. */
export function bytesPopped(op: CallName): number {
  return CALLS[op].args.length > 2 ? 4 : 2;
}

function returnsToken(op: CallName): boolean {
  return CALLS[op].result === 'task' || CALLS[op].result === 'segment';
}

export function returnedValue(op: CallName, cpu: Cpu): number {
  return returnsToken(op) ? cpu.hl : cpu.a;
}

/** What the nucleus must return for a result of the model's. */
export function valueFor(op: CallName, { status, value }: Result, program: Program): number {
  if (returnsToken(op)) return value === undefined ? 0 : program.description.tokens[value];
  return CALLS[op].result === 'priority' ? Number(value) : STATUSES.indexOf(status);
}

export function describeValue(op: CallName, value: number, program: Program): string {
  if (returnsToken(op)) return program.objects.get(value)?.name ?? (value === 0 ? 'none' : hex(value));
  return CALLS[op].result === 'priority' ? String(value) : (STATUSES[value] ?? String(value));
}
