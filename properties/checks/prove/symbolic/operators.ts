// What rewritten code calls in place of JavaScript's operators. On plain values each is the operator itself. A
// comparison of symbolic numbers gives a plain boolean, by choosing a path.

import { type Operator, Term, type Value } from './numbers.js';
import { Unsupported } from './stops.js';

/** Memory whose bytes may be symbolic. It has no `buffer` or `subarray`, so nothing can read it behind the rewrite. */
class SymbolicBytes extends Array<Value> {
  set(bytes: ArrayLike<Value>, start: number = 0): void {
    for (let at = 0; at < bytes.length; at++) this[start + at] = and(bytes[at], 0xff);
  }
}

export function withSymbolicMemory<Machine extends { readonly memory: Uint8Array }>(machine: Machine): Machine {
  return Object.assign(machine, { memory: SymbolicBytes.from(machine.memory) });
}

function plain(a: Value, b: Value): boolean {
  return (typeof a !== 'object' || !(a instanceof Term)) && (typeof b !== 'object' || !(b instanceof Term));
}

function compute(operator: Operator, a: Value, b: Value): Value {
  return (a instanceof Term ? a : (b as Term)).numbers.compute(operator, a, b);
}

function decide(comparison: '===' | '<', a: Value, b: Value): boolean {
  const { numbers } = a instanceof Term ? a : (b as Term);
  return numbers.paths.decide(numbers.compare(comparison, a, b));
}

function isNumber(value: unknown): boolean {
  return typeof value === 'number' || value instanceof Term;
}

function refuse(operator: string): never {
  throw new Unsupported(`the operator ${operator} on a symbolic number`);
}

// The operands are typed as numbers for the operators' sake; any of them may be a `Term`, or any other value.
type Binary<Result = Value> = (a: number, b: number) => Result;

const add: Binary<Value | string> = (a, b) => {
  if (plain(a, b)) return a + b;
  return typeof a === 'string' || typeof b === 'string' ? `${a}${b}` : compute('+', a, b);
};

function and(a: Value, b: Value): Value {
  return plain(a, b) ? (a as number) & (b as number) : compute('&', a, b);
}

export function equal(a: Value, b: Value): boolean {
  return a === b || (!plain(a, b) && isNumber(a) && isNumber(b) && decide('===', a, b));
}

function truth(value: unknown): boolean {
  return typeof value === 'object' && value instanceof Term ? !decide('===', value, 0) : !!value;
}

/** Where a value selects something, every case is taken. */
export function concrete<Plain>(value: Plain | Term): Plain | number {
  return typeof value === 'object' && value instanceof Term ? value.numbers.paths.split(value) : value;
}

/** By the operator that each stands for. */
export const BINARY: Readonly<Record<string, Binary<unknown>>> = {
  '+': add,
  '-': (a, b) => (plain(a, b) ? a - b : compute('-', a, b)),
  '&': and,
  '|': (a, b) => (plain(a, b) ? a | b : compute('|', a, b)),
  '^': (a, b) => (plain(a, b) ? a ^ b : compute('^', a, b)),
  '<<': (a, b) => (plain(a, b) ? a << b : compute('<<', a, b)),
  '>>': (a, b) => (plain(a, b) ? a >> b : compute('>>', a, b)),
  '>>>': (a, b) => (plain(a, b) ? a >>> b : compute('>>>', a, b)),
  '%': (a, b) => (plain(a, b) ? a % b : compute('%', a, b)),
  '*': (a, b) => (plain(a, b) ? a * b : refuse('*')),
  '/': (a, b) => (plain(a, b) ? a / b : refuse('/')),
  '**': (a, b) => (plain(a, b) ? a ** b : refuse('**')),
  '===': equal,
  '!==': (a, b) => !equal(a, b),
  // biome-ignore lint/suspicious/noDoubleEquals: It stands for that operator.
  '==': (a, b) => (plain(a, b) ? a == b : refuse('==')),
  // biome-ignore lint/suspicious/noDoubleEquals: It stands for that operator.
  '!=': (a, b) => (plain(a, b) ? a != b : refuse('!=')),
  '<': (a, b) => (plain(a, b) ? a < b : decide('<', a, b)),
  '>': (a, b) => (plain(a, b) ? a > b : decide('<', b, a)),
  '<=': (a, b) => (plain(a, b) ? a <= b : !decide('<', b, a)),
  '>=': (a, b) => (plain(a, b) ? a >= b : !decide('<', a, b)),
};

type Callback = (...args: unknown[]) => unknown;

/** The left operand of the last `&&` or `||`, which may be its result. */
let tested: unknown;

/** Everything else that `rewrite` calls. */
export const HELPERS = {
  truth,
  concrete,
  test: (value: unknown): boolean => {
    tested = value;
    return truth(value);
  },
  tested: (): unknown => tested,
  first: (value: unknown): unknown => value,
  negate: (value: number): Value => (plain(value, 0) ? -value : compute('-', 0, value)),
  invert: (value: number): Value => (plain(value, 0) ? ~value : compute('^', value, -1)),
  typeOf: (value: unknown): string => (value instanceof Term ? 'number' : typeof value),
  lookUp: (table: Uint8Array, index: Value): Value =>
    index instanceof Term ? index.numbers.lookUp(table, index) : table[index],
  store: (target: Record<number, Value>, key: number, value: Value): Value => {
    target[concrete(key)] = target instanceof SymbolicBytes ? and(value, 0xff) : value;
    return value;
  },
  predicate: (callback: unknown): unknown =>
    typeof callback === 'function' ? (...args: unknown[]): boolean => truth((callback as Callback)(...args)) : callback,
  comparator: (callback: (a: unknown, b: unknown) => Value) => {
    return (a: unknown, b: unknown): number => {
      const order = callback(a, b);
      if (!(order instanceof Term)) return order;
      return decide('<', order, 0) ? -1 : Number(decide('<', 0, order));
    };
  },
  members: (items?: Iterable<unknown> | null): unknown => items && Array.from(items, concrete),
  entries: (items?: Iterable<[unknown, unknown]> | null): unknown =>
    items && Array.from(items, ([key, value]) => [concrete(key), value]),
  is: (a: Value, b: Value): boolean => (plain(a, b) ? Object.is(a, b) : refuse('Object.is')),
  /** A search by identity would miss a symbolic number that equals what is sought. */
  searched: (list: unknown): unknown =>
    Array.isArray(list) && list.some((item) => item instanceof Term) ? Array.from(list, concrete) : list,
} as const;
