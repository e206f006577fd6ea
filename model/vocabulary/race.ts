// Interrupts that arrive while the nucleus is still at work on a step.

import { formatStep, type Sign, type Tick } from './step.js';

/** An IT routine may go on to signal more exchanges, or the same one again: `also` has them in order. */
export type Interrupt = Tick | (Sign & { readonly also?: readonly string[] });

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
/** The most ticks or signals in one injection. Beside a burst of ticks, a race may have only single ticks. */
export const MAX_BURST: number = 300;
/** The most ticks and signals in a race of several injections. */
export const MAX_EVENTS: number = 6;
const SIGNALS_SHOWN: number = 3;

/** The exchanges that an interrupt's routine signals, in order. */
export function signalsOf(interrupt: Interrupt): readonly string[] {
  return interrupt.op === 'tick' ? [] : [interrupt.exchange, ...(interrupt.also ?? [])];
}

/** The interrupt whose routine signals these, of which there is at least one. */
export function signalling([exchange, ...also]: readonly string[]): Interrupt {
  return { op: 'IT$SIGN', exchange, ...(also.length > 0 && { also }) };
}

export function formatInterrupt(interrupt: Interrupt): string {
  const signals = signalsOf(interrupt);
  if (signals.length < 2) return formatStep(interrupt);
  const shown = signals.slice(0, SIGNALS_SHOWN).map((exchange: string) => formatStep({ op: 'IT$SIGN', exchange }));
  const more = signals.length > SIGNALS_SHOWN ? ` and ${signals.length - SIGNALS_SHOWN} more` : '';
  return `${shown.join(', ')}${more} in one routine`;
}
