// What an interrupt would do if it came just before a step or just after it.

import type {
  ExchangeDeclaration,
  Interrupt,
  KernelState,
  StepFields,
  System,
  TaskState,
} from '../../model/vocabulary/index.js';
import { wrap } from '../generation/edges.js';

export interface Stake {
  readonly interrupt: Interrupt;
  /** Interrupts of one kind take the same way through the nucleus, more or less. */
  readonly kind: 'tick' | 'wake-up' | 'signal';
  /** The kind, and all else that may make the interrupt matter to the step. */
  readonly label: string;
}

/** A tick, and a signal on each exchange. */
export function stakesOf(system: System, step: StepFields, around: readonly KernelState[]): Stake[] {
  const signal = ({ name, low, high }: ExchangeDeclaration, index: number): Stake => {
    const kind = around.some((state: KernelState) => awaitsPosition(state, name)) ? 'wake-up' : 'signal';
    const counters = around.map(({ exchanges }: KernelState) => exchanges[index].filled + exchanges[index].held);
    const atMargin = counters.some((counter: number) => counter >= high || counter === low - 1);
    const label = step.exchange === name ? `own ${kind}${atMargin ? ' at a margin' : ''}` : kind;
    return { interrupt: { op: 'IT$SIGN', exchange: name }, kind, label };
  };
  return [{ interrupt: { op: 'tick' }, kind: 'tick', label: tickLabel(around) }, ...system.exchanges.map(signal)];
}

function tickLabel(around: readonly KernelState[]): string {
  if (around.some(hasDeadlineNext)) return 'tick at a deadline';
  return around[0].ready.some((chain: readonly string[]) => chain.length > 0) ? 'tick with a rival' : 'tick';
}

function hasDeadlineNext({ clock, tasks }: KernelState): boolean {
  return tasks.some(({ wait }: TaskState) => wait?.deadline === wrap(clock + 1));
}

function awaitsPosition({ tasks }: KernelState, exchange: string): boolean {
  return tasks.some(({ wait }: TaskState) => wait?.kind === 'position' && wait.object === exchange);
}
