// The operators that other assemblers borrow from C. They do not agree on how tightly these bind, nor on whether true is
// 1 or 0FFFFH. We follow C's order and Intel's truth, and work each such expression out in the rival ways too:
// `1+2&2` is 2 in C and 3 in asl, so it gets a warning, while `X>>8&255` gets none.

import { absolute, constant, INFIX, type Operator, PREFIX, TRUE, type Value } from './values.js';

export interface Grammar {
  readonly infix: ReadonlyMap<string, Operator>;
  readonly prefix: ReadonlyMap<string, Operator>;
}

/** On the scale of Intel's operators. */
type Precedences = Readonly<Record<'SHL' | 'AND' | 'XOR' | 'OR', number>>;

const COMPARISONS = { '=': 'EQ', '==': 'EQ', '!=': 'NE', '<>': 'NE', '<': 'LT', '<=': 'LE', '>': 'GT', '>=': 'GE' };

function grammar({ SHL, AND, XOR, OR }: Precedences, truth: number, caret?: Operator['apply']): Grammar {
  const intel = (name: string): Operator => (INFIX.get(name) ?? PREFIX.get(name)) as Operator;
  const like = (name: string, precedence: number): Operator => ({ precedence, apply: intel(name).apply });
  const test = (precedence: number, holds: (...values: Value[]) => boolean): Operator => ({
    precedence,
    apply: (...values: Value[]): Value => (holds(...values) ? { number: truth, isTruth: true } : constant(0)),
  });
  const isSet = (value: Value): boolean => absolute(value, 'a condition') !== 0;
  const comparisons = Object.entries(COMPARISONS).map(
    ([sign, name]) => [sign, test(4, (a, b) => isSet(intel(name).apply(a, b)))] as const,
  );
  const infix = new Map([
    ...INFIX,
    ...comparisons,
    ['%', intel('MOD')],
    ['<<', like('SHL', SHL)],
    ['>>', like('SHR', SHL)],
    ['&', like('AND', AND)],
    ['^', { precedence: XOR, apply: caret ?? intel('XOR').apply }],
    ['|', like('OR', OR)],
    ['&&', test(0.6, (a, b) => isSet(a) && isSet(b))],
    ['||', test(0.5, (a, b) => isSet(a) || isSet(b))],
  ]);
  return { infix, prefix: new Map([...PREFIX, ['~', like('NOT', 7)], ['!', test(7, (a) => !isSet(a))]]) };
}

/** To asl, `^` is a power. That is a likely meaning only after a 2. */
function powerOfTwo(base: Value, exponent: Value): Value {
  return constant(base.number === 2 ? 2 ** exponent.number : base.number ^ exponent.number);
}

export const GRAMMAR: Grammar = grammar({ SHL: 4.5, AND: 2, XOR: 1.5, OR: 1 }, TRUE);

/** Those that treat the signs as Intel's words, and those that bind them tighter than `*`, as asl and zasm do. */
export const RIVALS: readonly Grammar[] = [
  grammar({ SHL: 6, AND: 2, XOR: 1, OR: 1 }, TRUE),
  grammar({ SHL: 6.8, AND: 6.6, XOR: 6.2, OR: 6.4 }, 1, powerOfTwo),
];

/** The two kinds of true, and their complements, count as the same. */
export function agree({ number: ours }: Value, { number: theirs }: Value): boolean {
  return ours === theirs || (ours === TRUE && theirs === 1) || (ours === 0 && theirs === TRUE - 1);
}
