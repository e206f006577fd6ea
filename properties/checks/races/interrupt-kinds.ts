// Sorts the interrupts that could hit a step by what they would do just before it or just after it.

import {
  type ExchangeDeclaration,
  type ExchangeState,
  type Interrupt,
  type KernelState,
  type StepFields,
  type System,
  signalling,
  signalsOf,
  type TaskState,
} from '../../../model/vocabulary/index.js';
import { wrap } from '../../harness/generation/edges.js';
import type { Random } from '../../harness/generation/random.js';

export interface InterruptCase {
  readonly interrupt: Interrupt;
  /** Interrupts of one kind take the same way through the nucleus, more or less. */
  readonly kind: 'tick' | 'wake-up' | 'signal' | 'routine';
  /** The kind, and all else that may make the interrupt matter to the step. */
  readonly label: string;
}

/** Gives a tick, and a signal on each exchange. `around` holds the states before and after the step. */
export function interruptCases(system: System, step: StepFields, around: readonly KernelState[]): InterruptCase[] {
  const signal = (declared: ExchangeDeclaration, index: number): InterruptCase => {
    const { name } = declared;
    const kind = around.some((state: KernelState) => awaitsPosition(state, name)) ? 'wake-up' : 'signal';
    const levels = (): string[] => around.map(({ exchanges }: KernelState) => levelOf(declared, exchanges[index]));
    const label = step.exchange === name ? `${kind} on its own exchange: ${levels()}` : kind;
    return { interrupt: { op: 'IT$SIGN', exchange: name }, kind, label };
  };
  return [{ interrupt: { op: 'tick' }, kind: 'tick', label: tickLabel(around) }, ...system.exchanges.map(signal)];
}

/** Gives routines that make two or three signals: on exchanges where tasks wait, and on the step's own. */
export function routineCases(random: Random, step: StepFields, cases: readonly InterruptCase[]): InterruptCase[] {
  const exchangesOf = (some: readonly InterruptCase[]): string[] =>
    some.flatMap(({ interrupt }) => signalsOf(interrupt));
  const awaited = exchangesOf(cases.filter(({ kind }: InterruptCase) => kind === 'wake-up'));
  const routine = (label: string, signals: readonly string[]): InterruptCase => {
    const padded = signals.length < 3 && random.chance(0.5) ? [...signals, random.pick(exchangesOf(cases))] : signals;
    return { interrupt: signalling(random.shuffled(padded).slice(0, 3)), kind: 'routine', label };
  };
  return [
    ...(awaited.length > 1 ? [routine('routine with wake-ups', awaited)] : []),
    ...(awaited.length === 1 ? [routine('routine with a wake-up', [...awaited, random.pick(exchangesOf(cases))])] : []),
    ...(step.exchange ? [routine('routine on its own exchange', [step.exchange, step.exchange])] : []),
  ];
}

/** The line, and what one more signal would do to it. */
function levelOf({ size, high }: ExchangeDeclaration, { filled, held, flow, line }: ExchangeState): string {
  const counter = filled + held;
  if (counter === size) return 'full';
  return counter === size - 1 || (counter === high && flow === 'open') ? `${line} and falling` : line;
}

function tickLabel(around: readonly KernelState[]): string {
  const hasDeadlineNext = ({ clock, tasks }: KernelState): boolean =>
    tasks.some(({ wait }: TaskState) => wait?.deadline === wrap(clock + 1));
  if (around.some(hasDeadlineNext)) return 'tick at a deadline';
  return around[0].ready.some((chain: readonly string[]) => chain.length > 0) ? 'tick with a ready task' : 'tick';
}

function awaitsPosition({ tasks }: KernelState, exchange: string): boolean {
  return tasks.some(({ wait }: TaskState) => wait?.kind === 'position' && wait.object === exchange);
}
