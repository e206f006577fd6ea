// The values of expressions, and the operators on them.

import type { Fixup } from '../linker/module.js';
import { SourceError } from '../text/errors.js';

export interface Value {
  /** 16 bits. With a target, the distance from it. */
  readonly number: number;
  /** What the linker has yet to add. */
  readonly target?: Fixup['target'];
  /** Set where HIGH or LOW waits for the linker. */
  readonly part?: 'low' | 'high';
  /** Set where something was added to such a half: the linker cannot carry out of it. */
  readonly byteOnly?: boolean;
  readonly register?: string;
  /** Set for the true of a C operator, on whose number assemblers differ. */
  readonly isTruth?: boolean;
  /** For two characters such as `'\n'`, what they mean where only a byte fits. */
  readonly escaped?: number;
}

export interface Operator {
  /** The higher, the tighter it binds. */
  readonly precedence: number;
  readonly apply: (...operands: Value[]) => Value;
}

export const TRUE: number = 0xffff;

export function constant(number: number): Value {
  return { number: number & 0xffff };
}

/** The number of a value that must be known without the linker. */
export function absolute(value: Value, user: string): number {
  if (value.target === undefined) return value.number;
  throw new SourceError(
    `${user} cannot take a relocatable or external value`,
    'Of such an address take only HIGH or LOW, add or subtract a constant, or subtract a label of its own segment.',
  );
}

function moved({ number, target, part }: Value, distance: number): Value {
  if (!part) return { number: (number + distance) & 0xffff, target };
  return { number: (number + (part === 'high' ? distance << 8 : distance)) & 0xffff, target, part, byteOnly: true };
}

function shareTarget({ target: a, part: aPart }: Value, { target: b, part: bPart }: Value): boolean {
  if (!a || !b || aPart || bPart) return false;
  return 'segment' in a ? 'segment' in b && a.segment === b.segment : 'external' in b && a.external === b.external;
}

function add(a: Value, b: Value): Value {
  return a.target ? moved(a, absolute(b, '+')) : moved(b, a.number);
}

function subtract(a: Value, b: Value): Value {
  return shareTarget(a, b) ? constant(a.number - b.number) : moved(a, -absolute(b, '-'));
}

function divisor(number: number): number {
  if (number === 0) throw new SourceError('division by zero', 'Divide by something else.');
  return number;
}

function arithmetic(name: string, precedence: number, work: (a: number, b: number) => number): [string, Operator] {
  return [name, { precedence, apply: (a, b): Value => constant(work(absolute(a, name), absolute(b, name))) }];
}

function comparison(name: string, holds: (a: number, b: number) => boolean): [string, Operator] {
  const apply = (a: Value, b: Value): Value => {
    const result = shareTarget(a, b) ? holds(a.number, b.number) : holds(absolute(a, name), absolute(b, name));
    return constant(result ? TRUE : 0);
  };
  return [name, { precedence: 4, apply }];
}

function half(part: 'low' | 'high'): Operator {
  const apply = (value: Value): Value => {
    if (value.target && !value.part) return { ...value, part };
    const number = absolute(value, 'a second HIGH or LOW');
    return constant(part === 'high' ? number >> 8 : number & 0xff);
  };
  return { precedence: 7, apply };
}

export const INFIX: ReadonlyMap<string, Operator> = new Map([
  arithmetic('*', 6, Math.imul),
  arithmetic('/', 6, (a, b) => Math.floor(a / divisor(b))),
  arithmetic('MOD', 6, (a, b) => a % divisor(b)),
  arithmetic('SHL', 6, (a, b) => (b > 15 ? 0 : a << b)),
  arithmetic('SHR', 6, (a, b) => (b > 15 ? 0 : a >> b)),
  ['+', { precedence: 5, apply: add }],
  ['-', { precedence: 5, apply: subtract }],
  comparison('EQ', (a, b) => a === b),
  comparison('NE', (a, b) => a !== b),
  comparison('LT', (a, b) => a < b),
  comparison('LE', (a, b) => a <= b),
  comparison('GT', (a, b) => a > b),
  comparison('GE', (a, b) => a >= b),
  arithmetic('AND', 2, (a, b) => a & b),
  arithmetic('OR', 1, (a, b) => a | b),
  arithmetic('XOR', 1, (a, b) => a ^ b),
]);

export const PREFIX: ReadonlyMap<string, Operator> = new Map([
  ['HIGH', half('high')],
  ['LOW', half('low')],
  ['+', { precedence: 5, apply: (value: Value): Value => value }],
  ['-', { precedence: 5, apply: (value: Value): Value => constant(-absolute(value, '-')) }],
  ['NOT', { precedence: 3, apply: (value: Value): Value => constant(~absolute(value, 'NOT')) }],
]);
