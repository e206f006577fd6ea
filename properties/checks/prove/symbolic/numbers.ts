// Symbolic numbers: integers whose bits are functions of variables. One that turns out not to depend on any is a plain
// number again, and equal ones are one object, so an operation is worked out once however many paths repeat it.

import { type Bdd, Diagrams, FALSE, TRUE } from './bdd.js';
import { type Bits, bitAt, CIRCUITS, COMPARISONS, constant, lookUp, numberOf, trimmed } from './circuits.js';
import { Paths } from './paths.js';
import { Unsupported } from './stops.js';

export type Value = number | Term;
export type Operator = keyof typeof CIRCUITS;
export type Comparison = keyof typeof COMPARISONS;

export interface Variable {
  readonly name: string;
  /** A power of two. Conditions on different groups are kept apart, which saves time and changes no result. */
  readonly group: number;
  readonly term: Term;
}

/** Values of variables. One that is absent is 0. */
export type Valuation = ReadonlyMap<Variable, number>;

/**
 * The bits of all variables are interleaved, and these are the orders of their places from the top of a diagram down.
 * `words` keeps sums and comparisons small, as a diagram need only remember a carry from one place to the next. `bytes`
 * is ten times as slow on those, but copes with code that mixes high bytes with low ones. No result depends on it.
 */
export const BIT_ORDERS = {
  words: [15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0],
  bytes: [15, 7, 14, 6, 13, 5, 12, 4, 11, 3, 10, 2, 9, 1, 8, 0],
} as const;

const VARIABLE_BITS = 16;

const CODES = Object.fromEntries([...Object.keys(CIRCUITS), ...Object.keys(COMPARISONS)].map((name, at) => [name, at]));
const CODE_COUNT = Object.keys(CODES).length;

export class Term {
  /** Of operations with this number, by operator and other operand. */
  readonly results: Map<number | object, Value> = new Map();
  readonly groups: number;

  constructor(
    readonly numbers: Numbers,
    readonly id: number,
    readonly bits: Bits,
  ) {
    this.groups = bits.reduce((groups, bit) => groups | numbers.bdd.groups(bit), 0);
  }

  /** A built-in function that needs a number gets each possible one, on a path of its own. */
  [Symbol.toPrimitive](hint: string): number | string {
    return hint === 'string' ? this.toString() : this.numbers.paths.split(this);
  }

  toString(radix?: number): string {
    return this.toJSON().toString(radix);
  }

  toJSON(): number {
    return this.numbers.paths.example(this);
  }
}

export class Numbers {
  readonly bdd: Diagrams = new Diagrams((level) => this.variableAt(level).group);
  paths: Paths = new Paths(this);
  private readonly variables: Variable[] = [];
  private readonly byName: Map<string, Variable> = new Map();
  private readonly terms: Map<string, Term> = new Map();

  constructor(private readonly places: readonly number[] = BIT_ORDERS.words) {}

  /** Any number of so many bits, up to 16. */
  variable(name: string, width: number, group: number): Variable {
    const known = this.byName.get(name);
    if (known !== undefined) return known;
    const variable = { name, group, term: undefined as unknown as Term };
    const index = this.variables.push(variable) - 1;
    const bits = Array.from({ length: width }, (_, bit) =>
      this.bdd.bit((this.places.indexOf(bit) << VARIABLE_BITS) + index),
    );
    variable.term = this.of([...bits, FALSE]) as Term;
    this.byName.set(name, variable);
    return variable;
  }

  variableAt(level: number): Variable {
    return this.variables[level & ((1 << VARIABLE_BITS) - 1)];
  }

  placeAt(level: number): number {
    return this.places[level >> VARIABLE_BITS];
  }

  bitsOf(value: Value): Bits {
    return value instanceof Term ? value.bits : constant(value);
  }

  of(wide: Bits): Value {
    const bits = trimmed(wide);
    if (bits.every((bit) => bit <= TRUE)) return numberOf(bits, (bit) => bit === TRUE);
    const key = bits.join();
    const term = this.terms.get(key) ?? new Term(this, this.terms.size, bits);
    this.terms.set(key, term);
    return term;
  }

  compute(operator: Operator, a: Value, b: Value): Value {
    return this.remembered(operator, a, b, computed);
  }

  /** The condition under which the comparison holds. */
  compare(comparison: Comparison, a: Value, b: Value): Bdd {
    return this.remembered(comparison, a, b, compared) as Bdd;
  }

  choose(condition: Bdd, ifSo: Value, ifNot: Value): Value {
    if (ifSo === ifNot) return ifSo;
    const [a, b] = [this.bitsOf(ifSo), this.bitsOf(ifNot)];
    const longer = a.length > b.length ? a : b;
    return this.of(longer.map((_, index) => this.bdd.ite(condition, bitAt(a, index), bitAt(b, index))));
  }

  /** The table must never change. */
  lookUp(table: Uint8Array, index: Term): Value {
    if (index.bits.at(-1) !== FALSE || 2 ** (index.bits.length - 1) > table.length) {
      throw new Unsupported('a symbolic index that may lie outside its table');
    }
    const entry = index.results.get(table) ?? this.of(lookUp(this.bdd, table, index.bits));
    index.results.set(table, entry);
    return entry;
  }

  holds(condition: Bdd, valuation: Valuation): boolean {
    return this.bdd.holds(condition, (level) => this.isSet(level, valuation));
  }

  isSet(level: number, valuation: Valuation): boolean {
    return (((valuation.get(this.variableAt(level)) ?? 0) >> this.placeAt(level)) & 1) === 1;
  }

  evaluate(value: Value, valuation: Valuation): number {
    return value instanceof Term ? numberOf(value.bits, (bit) => this.holds(bit, valuation)) : value;
  }

  /** Values for which all the conditions hold, if these share no variable. They are small unless `wish` sets bits. */
  solve(conditions: readonly Bdd[], wish?: () => boolean): Map<Variable, number> {
    const valuation = new Map<Variable, number>();
    for (const level of conditions.flatMap((condition) => this.bdd.solve(condition, wish))) {
      const variable = this.variableAt(level);
      valuation.set(variable, (valuation.get(variable) ?? 0) | (1 << this.placeAt(level)));
    }
    return valuation;
  }

  private remembered<Name extends string>(name: Name, a: Value, b: Value, work: Work<Name>): Value {
    const holder = a instanceof Term ? a : b;
    const other = holder === a ? b : a;
    const operand = other instanceof Term ? other.id : other;
    if (!(holder instanceof Term) || (operand | 0) !== operand) return work(this, name, a, b);
    const key = (3 * operand + (other instanceof Term ? 0 : holder === a ? 1 : 2)) * CODE_COUNT + CODES[name];
    let result = holder.results.get(key);
    if (result === undefined) {
      result = work(this, name, a, b);
      holder.results.set(key, result);
    }
    return result;
  }
}

type Work<Name> = (numbers: Numbers, name: Name, a: Value, b: Value) => Value;

const computed: Work<Operator> = (numbers, operator, a, b) =>
  numbers.of(CIRCUITS[operator](numbers.bdd, numbers.bitsOf(a), numbers.bitsOf(b)));

const compared: Work<Comparison> = (numbers, comparison, a, b) =>
  COMPARISONS[comparison](numbers.bdd, numbers.bitsOf(a), numbers.bitsOf(b));
