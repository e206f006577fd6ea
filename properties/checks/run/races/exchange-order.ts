// The order that an IT exchange gives. Each position of its ring carries a clock: from IT$SIGN to the task that takes
// it, and from IT$ACKN to the routine that comes round to it again. A position that is touched out of turn has no order.

import type { Clock, Thread } from './clocks.js';

export class ExchangeOrder {
  /** The routines that have signalled it. */
  readonly routines: Set<Thread> = new Set();
  private owner: Thread | null = null;
  private held: number = 0;
  /** Oldest first. A position has no clock at boot. */
  private readonly free: (Clock | undefined)[];
  private readonly filled: (Clock | undefined)[];
  private lastDisconnect: Clock | undefined;
  private lastEnable: Clock | undefined;

  constructor(size: number, filled: number) {
    this.free = new Array(size - filled).fill(undefined);
    this.filled = new Array(filled).fill(undefined);
  }

  connect(task: Thread): void {
    this.owner = task;
    task.acquire(this.lastDisconnect);
  }

  // A routine or another task can act on the next three before they have returned, so they count from their entry.
  // Only the connected task can change whether they succeed.

  disconnect(task: Thread): void {
    if (task !== this.owner || this.held > 0) return;
    this.owner = null;
    this.lastDisconnect = task.release();
  }

  enable(task: Thread): void {
    if (task === this.owner) this.lastEnable = task.release();
  }

  acknowledge(task: Thread): void {
    if (task !== this.owner || this.held === 0) return;
    this.held -= 1;
    this.free.push(task.release());
  }

  disabled(task: Thread): void {
    for (const routine of this.routines) task.acquire(routine.release());
  }

  take(task: Thread): void {
    this.held += 1;
    task.acquire(this.filled.shift());
  }

  /** A routine may work on the next free position over several interrupts, and so before its first signal. */
  enter(routine: Thread): void {
    if (this.routines.size > 0 && !this.routines.has(routine)) return;
    routine.acquire(this.lastEnable);
    routine.acquire(this.free[0]);
  }

  claim(routine: Thread): void {
    this.routines.add(routine);
    this.enter(routine);
    this.free.shift();
  }

  fill(routine: Thread): void {
    this.filled.push(routine.release());
  }
}
