// Interrupts that arrive while the nucleus is still at work on a step.

import type { Sign, Tick } from './step.js';

export type Interrupt = Tick | Sign;

/** The instruction boundary before a line of the nucleus. */
export interface Boundary {
  readonly file: string;
  readonly line: number;
  /**
   * Which arrival at the line, counted from the start of the step or from the interrupt before; 1 if absent. Each
   * instruction that a macro makes counts as one.
   */
  readonly pass?: number;
  /** What the line said, which shows whether it has moved since. */
  readonly text?: string;
}

export interface Injection {
  readonly interrupt: Interrupt;
  /** Every boundary if absent. */
  readonly before?: Boundary;
}

export interface Race {
  /** The step that is interrupted, from 1: a call, an IT$SIGN or a single tick. */
  readonly step: number;
  /** In the order in which they are raised. */
  readonly injections: readonly Injection[];
}

// Every serial order of a race is run on the model, and their number grows fast.
export const MAX_INJECTIONS: number = 4;
/** The most ticks in one injection. One of more than a single tick must be alone in its race. */
export const MAX_BURST: number = 300;
