// The set of visited states. Each is a short vector of integers, kept whole: no hash ever stands in for a state.

import { IntList } from './int-list.js';

export const ABSENT: number = -1;

export class StateStore {
  size: number = 0;
  private readonly vectors: IntList = new IntList();
  /** Open addressing, at most half full. */
  private buckets: Int32Array = new Int32Array(1024).fill(ABSENT);

  constructor(readonly width: number) {}

  /** States are numbered in the order in which they were first added. `ABSENT` if it is new and there is no room. */
  add(vector: Int32Array, capacity: number): number {
    const { buckets, width } = this;
    const mask = buckets.length - 1;
    let bucket = hash(vector, 0, width) & mask;
    for (; buckets[bucket] !== ABSENT; bucket = (bucket + 1) & mask) {
      if (this.equals(buckets[bucket], vector)) return buckets[bucket];
    }
    if (this.size >= capacity) return ABSENT;
    for (let slot = 0; slot < width; slot++) this.vectors.push(vector[slot]);
    buckets[bucket] = this.size++;
    if (this.size * 2 > buckets.length) this.rehash();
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
    const buckets = new Int32Array(this.buckets.length * 2).fill(ABSENT);
    const mask = buckets.length - 1;
    for (let state = 0; state < this.size; state++) {
      let bucket = hash(this.vectors.items, state * this.width, this.width) & mask;
      while (buckets[bucket] !== ABSENT) bucket = (bucket + 1) & mask;
      buckets[bucket] = state;
    }
    this.buckets = buckets;
  }
}

function hash(items: Int32Array, start: number, width: number): number {
  let mixed = 0;
  for (let slot = start; slot < start + width; slot++) {
    mixed = Math.imul(mixed ^ items[slot], 0x9e3779b1);
    mixed ^= mixed >>> 15;
  }
  return mixed;
}
