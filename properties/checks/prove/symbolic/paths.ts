// Runs a function on every path that symbolic numbers allow. Where a test can go both ways, this run takes "yes", and
// a later run repeats the choices up to there and takes "no". For a byte x,
//
//   if (x < 10) { if (x < 20) first(); } else second();
//
// has two paths: "y" with the condition x < 10, on which the inner test is no choice, and "n" with x >= 10. So the
// conditions of a function's paths can each be met, never overlap, and together leave out no value.

import { type Bdd, FALSE, TRUE } from './bdd.js';
import { numberOf } from './circuits.js';
import type { Numbers, Term } from './numbers.js';
import { Unsupported } from './stops.js';

/** All of these hold. No two have a group of variables in common. */
export type Condition = readonly Bdd[];

export interface Path<Result> {
  readonly result: Result;
  readonly condition: Condition;
  /** A `y` or an `n` for each test that could go both ways. */
  readonly choices: string;
}

export class Paths {
  /** Of the path that is being run, so far. */
  condition: Condition = [];
  private script: string = '';
  private made: number = 0;
  private usedExample: boolean = false;
  private readonly pinned: Map<Term, number> = new Map();

  constructor(private readonly numbers: Numbers) {}

  /** The function must start from the same state each time. */
  *all<Result>(assumed: Condition, run: () => Result): Generator<Path<Result>> {
    for (let script = ''; ; ) {
      const path = this.follow(assumed, script, run);
      yield path;
      const last = path.choices.lastIndexOf('y');
      if (last < 0) return;
      script = `${path.choices.slice(0, last)}n`;
    }
  }

  /** All paths of a part of the path that is being run, which then goes on as it was. */
  nested<Result>(assumed: Condition, run: () => Result): Path<Result>[] {
    const inner = new Paths(this.numbers);
    this.numbers.paths = inner;
    try {
      return [...inner.all(assumed, run)];
    } finally {
      this.numbers.paths = this;
    }
  }

  /** The path that begins with these choices. */
  follow<Result>(assumed: Condition, choices: string, run: () => Result): Path<Result> {
    this.condition = assumed;
    this.script = choices;
    this.made = 0;
    this.usedExample = false;
    this.pinned.clear();
    const result = run();
    if (this.made < choices.length) throw new Unsupported('code that does not do the same when it is run again');
    return { result, condition: this.condition, choices: this.script };
  }

  /** Whether the test holds on this path. */
  decide(test: Bdd): boolean {
    if (test <= TRUE) return test === TRUE;
    const { bdd } = this.numbers;
    const groups = bdd.groups(test);
    let related = TRUE;
    for (const part of this.condition) if (bdd.groups(part) & groups) related = bdd.and(related, part);
    const ifSo = bdd.and(related, test);
    if (ifSo === FALSE || ifSo === related) return ifSo === related;
    if (this.made === this.script.length) this.script += 'y';
    const holds = this.script[this.made++] === 'y';
    const others = this.condition.filter((part) => (bdd.groups(part) & groups) === 0);
    this.condition = [...others, holds ? ifSo : bdd.ite(test, FALSE, related)];
    return holds;
  }

  /** The number's value on this path. Each other value that it can have gets a path of its own, the smallest first. */
  split(term: Term): number {
    const { bdd } = this.numbers;
    const value = this.pinned.get(term) ?? numberOf(term.bits, (bit) => !this.decide(bdd.not(bit)));
    this.pinned.set(term, value);
    return value;
  }

  /** One value that the number can have, for the message of a failure. */
  example(term: Term): number {
    this.usedExample = true;
    return this.numbers.evaluate(term, this.numbers.solve(this.condition));
  }

  /** A path that ends well must not have put one value in the place of all. */
  requireExact(): void {
    if (this.usedExample) throw new Unsupported('turning a symbolic number into text');
  }
}
