// Reduced ordered binary decision diagrams: the decision procedure of the proof.
//
// A Boolean function is a node that tests one bit and leads to the function for each answer. Bits are always tested in
// the order of their levels, and equal nodes are shared, so each function has exactly one node. For example, x AND y is
//
//   x? no: FALSE, yes: (y? no: FALSE, yes: TRUE)
//
// So a condition can hold unless it is FALSE, and two functions are equal only if they are the same number.

import { TooManyNodes } from './stops.js';

export type Bdd = number;

export const FALSE: Bdd = 0;
export const TRUE: Bdd = 1;

const LAST_LEVEL: number = 2 ** 30;
const FIRST_CAPACITY: number = 2 ** 14;
/** At 28 bytes a node, with its share of the tables. Nodes are never freed. */
const MOST_NODES: number = 2 ** 24;

// The fields of a node.
const [LEVEL, LOW, HIGH, GROUPS, NEXT, FIELDS] = [0, 1, 2, 3, 4, 5];

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

export class Diagrams {
  size: number = 2;
  private nodes: Int32Array = new Int32Array(FIRST_CAPACITY * FIELDS);
  private buckets: Int32Array = new Int32Array(FIRST_CAPACITY);
  /** Recent results of `ite`, each as its three arguments and the result. A newer one overwrites an older. */
  private results: Int32Array = new Int32Array(FIRST_CAPACITY);

  /** `groupOf` gives a bit mask for the bit at a level; see `groups`. */
  constructor(private readonly groupOf: (level: number) => number) {
    this.nodes[FALSE * FIELDS + LEVEL] = LAST_LEVEL;
    this.nodes[TRUE * FIELDS + LEVEL] = LAST_LEVEL;
  }

  bit(level: number): Bdd {
    return this.node(level, FALSE, TRUE);
  }

  /** The union of the groups of all bits on which it depends. Functions with no group in common share no bit. */
  groups(f: Bdd): number {
    return this.nodes[f * FIELDS + GROUPS];
  }

  not(f: Bdd): Bdd {
    return this.ite(f, FALSE, TRUE);
  }

  and(f: Bdd, g: Bdd): Bdd {
    return f < g ? this.ite(f, g, FALSE) : this.ite(g, f, FALSE);
  }

  all(functions: readonly Bdd[]): Bdd {
    return functions.reduce((all, f) => this.and(all, f), TRUE);
  }

  or(f: Bdd, g: Bdd): Bdd {
    return f < g ? this.ite(f, TRUE, g) : this.ite(g, TRUE, f);
  }

  xor(f: Bdd, g: Bdd): Bdd {
    return f === g ? FALSE : this.ite(Math.max(f, g), this.not(Math.min(f, g)), Math.min(f, g));
  }

  /** If f then g else h. */
  ite(f: Bdd, g: Bdd, h: Bdd): Bdd {
    if (f === TRUE || g === h) return g;
    if (f === FALSE) return h;
    if ((g === TRUE || g === f) && (h === FALSE || h === f)) return f;
    const { results } = this;
    const slot = (hash(f, g, h) << 2) & (results.length - 1);
    if (results[slot] === f && results[slot + 1] === g && results[slot + 2] === h) return results[slot + 3];
    const level = Math.min(this.level(f), this.level(g), this.level(h));
    const low = this.ite(this.child(f, level, LOW), this.child(g, level, LOW), this.child(h, level, LOW));
    const high = this.ite(this.child(f, level, HIGH), this.child(g, level, HIGH), this.child(h, level, HIGH));
    const result = this.node(level, low, high);
    results[slot] = f;
    results[slot + 1] = g;
    results[slot + 2] = h;
    results[slot + 3] = result;
    return result;
  }

  /** f with all its bits replaced at once, each by the function that `replacement` gives for its level. */
  substitute(f: Bdd, replacement: (level: number) => Bdd): Bdd {
    return this.rebuild(f, (level, low, high) => this.ite(replacement(level), high, low));
  }

  /** Whether some values of the chosen bits make f hold, as a function of the other bits. */
  exists(f: Bdd, isChosen: (level: number) => boolean): Bdd {
    return this.rebuild(f, (level, low, high) => (isChosen(level) ? this.or(low, high) : this.node(level, low, high)));
  }

  holds(f: Bdd, isSet: (level: number) => boolean): boolean {
    let at = f;
    while (at > TRUE) at = this.nodes[at * FIELDS + (isSet(this.level(at)) ? HIGH : LOW)];
    return at === TRUE;
  }

  /** The levels of the bits that are set in one solution of f, which is not FALSE. Where it can, it follows `wish`. */
  solve(f: Bdd, wish: () => boolean = (): boolean => false): number[] {
    const set: number[] = [];
    for (let at = f; at > TRUE; ) {
      const [low, high] = [this.nodes[at * FIELDS + LOW], this.nodes[at * FIELDS + HIGH]];
      const isSet = low === FALSE || (high !== FALSE && wish());
      if (isSet) set.push(this.level(at));
      at = isSet ? high : low;
    }
    return set;
  }

  private rebuild(f: Bdd, join: (level: number, low: Bdd, high: Bdd) => Bdd): Bdd {
    const done = new Map<Bdd, Bdd>();
    const visit = (at: Bdd): Bdd => {
      if (at <= TRUE) return at;
      let result = done.get(at);
      if (result === undefined) {
        result = join(this.level(at), visit(this.nodes[at * FIELDS + LOW]), visit(this.nodes[at * FIELDS + HIGH]));
        done.set(at, result);
      }
      return result;
    };
    return visit(f);
  }

  private level(f: Bdd): number {
    return this.nodes[f * FIELDS + LEVEL];
  }

  private child(f: Bdd, level: number, side: number): Bdd {
    return this.level(f) === level ? this.nodes[f * FIELDS + side] : f;
  }

  private node(level: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    if (this.size === this.buckets.length) this.grow();
    const { nodes, buckets } = this;
    const bucket = hash(level, low, high) & (buckets.length - 1);
    for (let found = buckets[bucket]; found !== 0; found = nodes[found * FIELDS + NEXT]) {
      const at = found * FIELDS;
      if (nodes[at + LEVEL] === level && nodes[at + LOW] === low && nodes[at + HIGH] === high) return found;
    }
    const at = this.size * FIELDS;
    nodes[at + LEVEL] = level;
    nodes[at + LOW] = low;
    nodes[at + HIGH] = high;
    nodes[at + GROUPS] = this.groupOf(level) | this.groups(low) | this.groups(high);
    nodes[at + NEXT] = buckets[bucket];
    buckets[bucket] = this.size;
    return this.size++;
  }

  private grow(): void {
    const capacity = 2 * this.size;
    if (capacity > MOST_NODES) throw new TooManyNodes();
    const nodes = new Int32Array(capacity * FIELDS);
    nodes.set(this.nodes);
    const buckets = new Int32Array(capacity);
    for (let node = TRUE + 1; node < this.size; node++) {
      const at = node * FIELDS;
      const bucket = hash(nodes[at + LEVEL], nodes[at + LOW], nodes[at + HIGH]) & (capacity - 1);
      nodes[at + NEXT] = buckets[bucket];
      buckets[bucket] = node;
    }
    this.nodes = nodes;
    this.buckets = buckets;
    this.results = new Int32Array(capacity);
  }
}
