// Who last touched each byte, and from where. Two accesses race if they come from different threads, one writes, one has
// interrupts on, and neither happens before the other.

import type { Clock, Thread } from './clocks.js';

export interface Access {
  readonly pc: number;
  readonly address: number;
  readonly write: boolean;
}

/** The latest access to a byte by one instruction in one thread. An earlier one can race only if this does. */
export interface Past extends Access {
  readonly thread: Thread;
  readonly interruptsOff: boolean;
  stretch: number;
  /** With interrupts off: the clock at the end of its section. */
  released?: Clock;
}

const NONE: readonly Past[] = [];

export class History {
  /** By address, 1 for a byte that is meant to be shared. */
  readonly shared: Uint8Array = new Uint8Array(0x10000);
  private readonly pasts: (Past[] | undefined)[] = new Array(0x10000).fill(undefined);
  /** By address of a shared byte, after all writes to it. */
  private readonly published: Map<number, Clock> = new Map();

  constructor(private readonly onRace: (first: Past, second: Past) => void) {}

  /**
   * Takes one instruction's accesses or, as one step, those of a whole section with interrupts off. Two sections are
   * ordered only if one writes what the other touches: otherwise they could have run the other way round.
   */
  record(thread: Thread, accesses: readonly Access[], interruptsOff: boolean): void {
    for (const access of accesses) this.acquire(thread, access, interruptsOff);
    const pasts = accesses.map((access: Access): Past => this.check(thread, access, interruptsOff));
    const published = accesses.filter(({ address, write }: Access): boolean => write && this.shared[address] === 1);
    if (published.length === 0 && !(interruptsOff && pasts.length > 0)) return;
    const released = thread.release();
    if (interruptsOff) for (const past of pasts) past.released = released;
    for (const { address } of published) this.published.set(address, thread.release(this.published.get(address)));
  }

  private acquire(thread: Thread, { address, write }: Access, interruptsOff: boolean): void {
    if (this.shared[address] === 1 && !write) thread.acquire(this.published.get(address));
    if (!interruptsOff) return;
    for (const past of this.pasts[address] ?? NONE) {
      if (past.interruptsOff && (write || past.write) && !isBefore(past, thread)) thread.acquire(past.released);
    }
  }

  private check(thread: Thread, access: Access, interruptsOff: boolean): Past {
    const { pc, address, write } = access;
    this.pasts[address] ??= [];
    const pasts = this.pasts[address];
    let own = pasts.find(
      (past: Past) => past.thread === thread && past.pc === pc && past.interruptsOff === interruptsOff,
    );
    if (own === undefined) {
      own = { pc, address, write, thread, interruptsOff, stretch: 0 };
      pasts.push(own);
    }
    own.stretch = thread.clock[thread.index];
    if (this.shared[address] === 1) return own;
    for (const past of pasts) if ((write || past.write) && !isBefore(past, thread)) this.onRace(past, own);
    return own;
  }
}

function isBefore({ thread, stretch }: Past, later: Thread): boolean {
  return stretch <= later.clock[thread.index];
}
