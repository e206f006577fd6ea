// Most steps take a way through the nucleus that has been raced before. A quota for each instruction and each sort of
// interrupt steers the injections to the instructions that have had the fewest.

import { RAM_START } from '../../../emulator/board/index.js';

export class InjectionQuota {
  /** How many injections of each sort an instruction should get. */
  limit: number = 1;
  private readonly counts: Map<string, Uint32Array> = new Map();

  /** Whether any of these addresses has had too few injections with this label. */
  isShort(label: string, path: readonly number[]): boolean {
    const counts = this.countsFor(label);
    return path.some((address: number) => counts[address] < this.limit);
  }

  /** Counts an injection, and tells whether it was within the quota. */
  count(label: string, address: number): boolean {
    return this.countsFor(label)[address]++ < this.limit;
  }

  private countsFor(label: string): Uint32Array {
    if (!this.counts.has(label)) this.counts.set(label, new Uint32Array(RAM_START));
    return this.counts.get(label) as Uint32Array;
  }
}
