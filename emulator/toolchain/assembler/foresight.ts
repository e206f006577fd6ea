// Most sources take one pass. Another is made when the first has read something that a later line overturns: the source
// turns out to have its own STACK or to put `!` between statements, or an ORG or DS names a symbol that is defined
// further down. Such a symbol is tried as 0, then as 1, and then at the value that the last pass gave it, until it stays
// there. Trying two values shows up `ORG X` before `X:`, where any value would stay.

import type { Value } from './values.js';

const MAX_PASSES = 10;

/** What one pass hands to the next. */
export class Foresight {
  /** The reserved names that the source defines for itself. */
  readonly ownNames: Set<string> = new Set();
  usesExclamation: boolean = false;
  /** The names that have no one value. */
  readonly unsettled: Set<string> = new Set();
  private readonly assumed: Map<string, Value> = new Map();
  /** What each pass found. */
  private readonly found: Map<string, Value | undefined>[] = [];
  private factsKnown: number = 0;

  assume(name: string): Value {
    const passes = this.found.length;
    const value = (passes < 2 ? undefined : this.found[passes - 1].get(name)) ?? { number: passes === 1 ? 1 : 0 };
    this.assumed.set(name, value);
    return value;
  }

  /** Ends a pass. `finalValue` gives undefined for a name that has none. */
  needsAnotherPass(finalValue: (name: string) => Value | undefined): boolean {
    const assumed = [...this.assumed];
    this.assumed.clear();
    if (this.unsettled.size > 0 || this.found.length > MAX_PASSES) return false;
    const facts = this.ownNames.size + Number(this.usesExclamation);
    if (facts > this.factsKnown) {
      this.factsKnown = facts;
      return true;
    }
    if (assumed.length === 0) return false;
    const found = new Map(assumed.map(([name]) => [name, finalValue(name)]));
    const passes = this.found.push(found);
    const moved = assumed.filter(([name, value]) => found.get(name) && !isSame(found.get(name), value));
    for (const [name, value] of found) {
      if (passes === 2 && this.found[0].get(name)?.number === 0 && value?.number === 1) this.unsettled.add(name);
    }
    if (passes === MAX_PASSES) for (const [name] of moved) this.unsettled.add(name);
    return passes <= 2 || moved.length > 0;
  }
}

function isSame(a: Value | undefined, b: Value): boolean {
  return a?.number === b.number && JSON.stringify(a.target) === JSON.stringify(b.target);
}
