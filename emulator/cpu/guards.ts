// What a program may do at each address, and which stack the CPU is on.

import type { AnnotationChecker } from './annotations.js';
import type { FaultKind } from './fault.js';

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
  /** `annotations` is asked before the instruction here runs. */
  annotated: 0x80,
} as const;

export class Guards {
  /** By address, a sum of `MARK`s. */
  readonly marks: Uint8Array = new Uint8Array(0x10000);
  readonly stacks: Stacks = new Stacks();
  /** `MARK.user` while the CPU is in users' code, else 0. */
  zone: number = 0;
  annotations: AnnotationChecker | null = null;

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

export interface Stack {
  readonly name: string;
  /** It holds the bytes from `start` up to, but not including, `end`; it is empty when SP is `end`. */
  readonly start: number;
  readonly end: number;
  /** The lowest SP so far. Restoring a snapshot leaves it; set it to `end` to measure afresh. */
  lowWater: number;
  /** T-states that users' code has run on it. */
  userCycles: number;
}

/** Where SP is while it is in no declared stack. It has no bounds. */
const NO_STACK: Stack = { name: '', start: 0, end: 0x10000, lowWater: 0, userCycles: 0 };

/** How deep each has been, too. A kernel changes tasks by loading SP, so this follows the running task untold. */
export class Stacks {
  current: Stack = NO_STACK;
  /** How many bytes of `current` may be written although they are marked as a stack. */
  ownBytes: number = 0;
  /** By address. */
  private readonly sorted: Stack[] = [];

  /** Its bounds are checked, but unlike `Guards.addStack` this leaves it open to writes from other stacks. */
  add(name: string, start: number, end: number): Stack {
    const stack = { name, start, end, lowWater: end, userCycles: 0 };
    this.sorted.splice(this.countBelow(end), 0, stack);
    return stack;
  }

  clear(): void {
    this.sorted.length = 0;
    this.enter(NO_STACK);
  }

  /** The stack that holds this byte. */
  at(address: number): Stack | undefined {
    const below = this.countBelow(address + 1);
    return below > 0 && address < this.sorted[below - 1].end ? this.sorted[below - 1] : undefined;
  }

  enter(stack: Stack): void {
    this.current = stack;
    this.ownBytes = stack === NO_STACK ? 0 : stack.end - stack.start;
  }

  /**
   * Goes over to the stack that SP points into. Where two touch, it is the empty one below, unless the one above has
   * been full.
   */
  select(sp: number): void {
    const above = this.at(sp);
    this.enter((above && above.lowWater <= sp ? above : (this.at((sp - 1) & 0xffff) ?? above)) ?? NO_STACK);
    this.follow(sp);
  }

  /** Notes a new SP on the current stack, and says whether it is out of bounds. */
  follow(sp: number): 'stack-overflow' | 'stack-underflow' | null {
    const stack = this.current;
    if (stack === NO_STACK) return null;
    // Signed and modulo 64 K, as an empty stack at the top of memory has an SP of 0.
    const position = stack.start + (((sp - stack.start + 0x4000) & 0xffff) - 0x4000);
    if (position < stack.start) return 'stack-overflow';
    if (position > stack.end) return 'stack-underflow';
    stack.lowWater = Math.min(stack.lowWater, position);
    return null;
  }

  private countBelow(address: number): number {
    let low = 0;
    let high = this.sorted.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.sorted[middle].start < address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
