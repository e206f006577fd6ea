// What `tieBreak: free` leaves open. Under any other rules the kernel never asks.

/** Each is a question. Its answers are numbered from 0, which is always what `tieBreak: fifo` would do. */
export type Freedom =
  /** Which task starts, of those in the highest ready class that are not barred, in the order of their chain? */
  | 'dispatch'
  /** Which wait ends next, of those that are due at this tick, oldest first? */
  | 'expiry'
  // For the rest, 0 is no and 1 is yes.
  | 'yield after TS$SPRI'
  | 'yield after an empty sleep'
  | 'yield after an interrupt'
  | 'yield after a tick'
  | 'rejoin at the same priority'
  | 'give up at the deadline';

/** Gives a number below `answers`, which is at least 2. */
export type Chooser = (freedom: Freedom, answers: number) => number;

export class Choices {
  constructor(
    readonly free: boolean,
    private readonly chooser: Chooser | undefined,
  ) {}

  pick(freedom: Freedom, answers: number): number {
    return this.free && this.chooser && answers > 1 ? this.chooser(freedom, answers) : 0;
  }

  takes(freedom: Freedom): boolean {
    return this.pick(freedom, 2) === 1;
  }
}
