// What is measured of the nucleus, from outside it.

import type { Episode, Interrupt, RunObserver } from '../../properties/checks/run/events.js';

/** The CPU has spent these T-states on an interrupt when it reaches the vector. */
const INTERRUPT_ENTRY: number = 12;

export class SchedulerMeter implements RunObserver {
  switches: number = 0;
  /** The T-states of each tick that met no call and no other interrupt, up to the next task or the idle loop. */
  readonly tickCosts: number[] = [];
  private tickBegan: number = 0;

  switched(task: string | null): void {
    if (task !== null) this.switches += 1;
  }

  interrupted({ step }: Readonly<Interrupt>, cycle: number): void {
    if (step.op === 'tick') this.tickBegan = cycle - INTERRUPT_ENTRY;
  }

  rested({ call, interrupts }: Episode, cycle: number): void {
    const alone = call === null && interrupts.length === 1 && interrupts[0].step.op === 'tick';
    if (alone) this.tickCosts.push(cycle - this.tickBegan);
  }
}

export interface Spread {
  readonly mean: number;
  readonly p95: number;
  readonly most: number;
}

/** Null if there are no values. */
export function spread(values: readonly number[]): Spread | null {
  if (values.length === 0) return null;
  const sorted = values.toSorted((a: number, b: number): number => a - b);
  const sum = sorted.reduce((total: number, value: number): number => total + value);
  return {
    mean: sum / sorted.length,
    p95: sorted[Math.ceil(0.95 * sorted.length) - 1],
    most: sorted[sorted.length - 1],
  };
}
