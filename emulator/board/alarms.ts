// What devices will do in the future, by T-state.

export const NEVER: number = Number.POSITIVE_INFINITY;

export interface Alarm {
  /** Rings once, between two instructions, when `cycle` has been reached. Replaces an earlier setting. */
  set(cycle: number): void;
  cancel(): void;
}

/** A board has a handful, so a list serves better than a heap. */
export class Alarms {
  /** When the first is due; Infinity if none is set. */
  next: number = NEVER;
  private due: number[] = [];
  private readonly actions: ((due: number) => void)[] = [];

  constructor(private readonly onSet: (cycle: number) => void) {}

  create(action: (due: number) => void): Alarm {
    const index = this.actions.push(action) - 1;
    this.due.push(NEVER);
    const set = (cycle: number): void => {
      this.due[index] = cycle;
      this.next = Math.min(...this.due);
      this.onSet(cycle);
    };
    return { set, cancel: (): void => set(NEVER) };
  }

  /** Earliest first, and ties in the order of creation. */
  ringUpTo(now: number): void {
    while (this.next <= now) {
      const due = this.next;
      const index = this.due.indexOf(due);
      this.due[index] = NEVER;
      this.next = Math.min(...this.due);
      this.actions[index](due);
    }
  }

  save(): readonly number[] {
    return this.due.slice();
  }

  restore(saved: readonly number[]): void {
    this.due = this.due.map((_: number, index: number): number => saved[index] ?? NEVER);
    this.next = Math.min(...this.due);
  }
}
