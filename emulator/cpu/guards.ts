// What a program may do at each address.

import type { FaultKind } from './fault.js';
import { type Stack, Stacks } from './stacks.js';

export const MARK = {
  /** A write is a fault. */
  readOnly: 0x01,
  /** A read is a fault. The first write removes the mark. */
  unwritten: 0x02,
  /** Set by `addStack`: a write is a fault unless SP is on the same stack. */
  stack: 0x04,
  /** An instruction that begins here is a fault. */
  noExecute: 0x08,
  /** A run stops before the instruction here; the next run goes on with it. */
  breakpoint: 0x10,
  /** Users' code: its T-states do not count as time with interrupts off, and it cannot change stacks. */
  user: 0x20,
  /** A write by users' code is a fault. */
  privileged: 0x40,
} as const;

export class Guards {
  /** By address, a sum of `MARK`s. */
  readonly marks: Uint8Array = new Uint8Array(0x10000);
  readonly stacks: Stacks = new Stacks();
  /** `MARK.user` while the CPU is in users' code, else 0. */
  zone: number = 0;

  /** The marks that forbid a write from the code that is running, on any stack. */
  get forbidding(): number {
    return this.zone === 0 ? MARK.readOnly : MARK.readOnly | MARK.privileged;
  }

  /** From `start` up to, but not including, `end`. */
  mark(marks: number, start: number, end: number = start + 1): void {
    for (let address = start; address < end; address++) this.marks[address] |= marks;
  }

  unmark(marks: number, start: number, end: number = start + 1): void {
    for (let address = start; address < end; address++) this.marks[address] &= ~marks;
  }

  /**
   * The CPU enters a stack when SPHL or LXI SP points into it, or by `stacks.select`. From then on SP must stay within
   * it, and no other stack may be written.
   */
  addStack(name: string, start: number, end: number): Stack {
    this.mark(MARK.stack, start, end);
    return this.stacks.add(name, start, end);
  }

  /** Forgets every stack, and every mark from `start` to `end`. */
  clear(start: number = 0, end: number = 0x10000): void {
    this.marks.fill(0, start, end);
    this.stacks.clear();
  }

  mayWrite(address: number): boolean {
    const own = ((address - this.stacks.current.start) & 0xffff) < this.stacks.ownBytes;
    return (this.marks[address] & (own ? this.forbidding : this.forbidding | MARK.stack)) === 0;
  }

  /** The guard that a refused write broke, if one did. */
  whyRefused(address: number, sp: number): FaultKind | null {
    const pushed = ((sp - 1 - address) & 0xffff) < 2;
    if (pushed && this.stacks.ownBytes > 0 && address < this.stacks.current.start) return 'stack-overflow';
    if (this.mayWrite(address)) return null;
    return this.marks[address] & this.forbidding ? 'forbidden-write' : 'foreign-stack-write';
  }
}
