// Which stack the CPU is on, and how deep each has been. A kernel changes tasks by loading SP, so the guards can
// follow the running task without being told.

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
    let [low, high] = [0, this.sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.sorted[middle].start < address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
