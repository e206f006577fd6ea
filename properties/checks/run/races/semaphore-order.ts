// The order that a semaphore gives. Its units are taken oldest first, and a receiver comes after the senders of every
// unit up to its own, as it could not have gone on with fewer. It does not come after those that sent the units still
// left: so a semaphore with two units is no lock, even in a run in which its holders never overlap.

import { type Clock, join, type Thread } from './clocks.js';

interface Batch {
  units: number;
  /** None for the units at boot. */
  readonly clock?: Clock;
}

export class SemaphoreOrder {
  private batches: Batch[];
  /** After the senders of all units that have been taken. */
  private taken: Clock | undefined;
  private lastInit: Clock | undefined;

  constructor(count: number) {
    this.batches = count > 0 ? [{ units: count }] : [];
  }

  send(sender: Thread, units: number): void {
    this.batches.push({ units, clock: sender.release() });
  }

  /** The units that were there are gone, and their senders with them. */
  init(sender: Thread, units: number): void {
    this.lastInit = sender.release();
    this.batches = units > 0 ? [{ units, clock: this.lastInit }] : [];
  }

  grant(receiver: Thread, units: number): void {
    this.taken ??= new Float64Array(receiver.clock.length);
    for (let wanted = units; wanted > 0 && this.batches.length > 0; ) {
      const [oldest] = this.batches;
      const share = Math.min(wanted, oldest.units);
      join(this.taken, oldest.clock);
      wanted -= share;
      oldest.units -= share;
      if (oldest.units === 0) this.batches.shift();
    }
    receiver.acquire(this.taken);
  }

  /** SF$INIT is the only way to wake all waiters at once, so `reset` is a message and no failure. */
  reset(receiver: Thread): void {
    receiver.acquire(this.lastInit);
  }
}
