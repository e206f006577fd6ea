// The set of visited states. Each is a short vector of integers, stored whole, so a hash collision loses no state.

import { IntList } from './int-list.js';

export const ABSENT: number = -1;

const MAX_LOAD = 0.7;

export class StateStore {
  size: number = 0;
  private readonly vectors: IntList = new IntList();
  /** A hash table with open addressing. A bucket holds a state's number plus 1 (0 if empty), and then its hash. */
  private buckets: Int32Array = new Int32Array(2048);

  constructor(readonly width: number) {}

  /** States are numbered in the order in which they were first added. `ABSENT` if it is new and there is no room. */
  add(vector: Int32Array, capacity: number): number {
    const { buckets, width } = this;
    const mask = buckets.length - 2;
    const hash = hashOf(vector);
    let bucket = hash & mask;
    for (; buckets[bucket] !== 0; bucket = (bucket + 2) & mask) {
      if (buckets[bucket + 1] === hash && this.equals(buckets[bucket] - 1, vector)) return buckets[bucket] - 1;
    }
    if (this.size >= capacity) return ABSENT;
    for (let slot = 0; slot < width; slot++) this.vectors.push(vector[slot]);
    buckets[bucket] = ++this.size;
    buckets[bucket + 1] = hash;
    if (this.size > (buckets.length / 2) * MAX_LOAD) this.rehash();
    return this.size - 1;
  }

  get(state: number, slot: number): number {
    return this.vectors.items[state * this.width + slot];
  }

  copy(state: number, into: Int32Array): void {
    const { width } = this;
    const { items } = this.vectors;
    for (let slot = 0; slot < width; slot++) into[slot] = items[state * width + slot];
  }

  equals(state: number, vector: Int32Array): boolean {
    const { width } = this;
    const { items } = this.vectors;
    for (let slot = 0; slot < width; slot++) if (items[state * width + slot] !== vector[slot]) return false;
    return true;
  }

  private rehash(): void {
    const old = this.buckets;
    const buckets = new Int32Array(old.length * 2);
    const mask = buckets.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let to = old[from + 1] & mask;
      while (buckets[to] !== 0) to = (to + 2) & mask;
      buckets[to] = old[from];
      buckets[to + 1] = old[from + 1];
    }
    this.buckets = buckets;
  }
}

function hashOf(vector: Int32Array): number {
  let hash = 0;
  for (let slot = 0; slot < vector.length; slot++) {
    hash = Math.imul(hash ^ vector[slot], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}
