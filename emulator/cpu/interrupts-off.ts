// Measures how long an interrupt can be kept waiting. A stretch runs from the start of a DI, or of taking an interrupt,
// to the end of the instruction after EI. The one from reset to the first EI is not counted.

export interface Stretch {
  /** Without those spent in users' code. */
  readonly states: number;
  /** The address of the DI, or the vector of the interrupt. */
  readonly from: number;
  /** The first instruction that could be interrupted again. */
  readonly to: number;
}

/** A stretch that has not ended. */
export interface OpenStretch {
  readonly from: number;
  /** When it began, on a clock that stands still in users' code. */
  readonly since: number;
}

const NONE: Stretch = { states: 0, from: 0, to: 0 };

export class InterruptsOff {
  /** Restoring a snapshot leaves it. */
  longest: Stretch = NONE;
  current: OpenStretch | null = null;

  /** Forgets the longest. */
  clear(): void {
    this.longest = NONE;
  }

  begin(from: number, now: number): void {
    this.current ??= { from, since: now };
  }

  end(to: number, now: number): void {
    if (this.current === null) return;
    const states = now - this.current.since;
    if (states > this.longest.states) this.longest = { states, from: this.current.from, to };
    this.current = null;
  }
}
