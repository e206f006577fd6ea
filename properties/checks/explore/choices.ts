// Where the rules leave choices, one step has several outcomes. The step is run again for each, with the options counted
// through like an odometer whose wheels appear as they are reached: [0, 0], [0, 1], [1], [2, 0] ...

export class Choices {
  /** The option to take at each choice. One that is not listed takes its first. */
  taken: number[] = [];
  private readonly widths: number[] = [];
  private reached: number = 0;

  pick(width: number): number {
    if (this.reached === this.taken.length) this.taken.push(0);
    this.widths[this.reached] = width;
    return this.taken[this.reached++];
  }

  /** Prepares for the next outcome of the same step. If there is none, it is ready for another step. */
  next(): boolean {
    const { taken, widths } = this;
    this.reached = 0;
    while (taken.length > 0) {
      if (++taken[taken.length - 1] < widths[taken.length - 1]) return true;
      taken.pop();
    }
    return false;
  }

  set(taken: readonly number[]): void {
    this.taken = [...taken];
    this.reached = 0;
  }
}

/** Options are numbered in this order, which does not depend on the order of a ready chain. */
export function inFixedOrder<Option>(options: readonly Option[]): Option[] {
  return options.toSorted((first, second) => (JSON.stringify(first) < JSON.stringify(second) ? -1 : 1));
}
