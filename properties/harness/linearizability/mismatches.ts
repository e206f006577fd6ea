// Why no serial order explains an outcome: for each order, the first thing that differs.

import type { Outcome } from '../../../impl/nucleus/kernel.js';
import { formatStep, KernelFault, type KernelState, type Step, ticksIn } from '../../../model/vocabulary/index.js';
import type { Objection, RaceFailure } from '../../checks/races/result.js';
import { describeDisagreement } from '../lockstep/disagreement.js';
import type { Difference } from '../lockstep/result.js';
import { tickStep } from '../shrinking/edit.js';
import { byExchange, returnsFit, withoutOwedResults } from './oracle.js';
import type { History, SerialOutcome } from './orders.js';

const MOST_OBJECTIONS: number = 24;

export class Unexplained extends KernelFault {
  constructor(
    private readonly worlds: readonly SerialOutcome[],
    readonly outcome: Outcome,
    private readonly state: KernelState,
  ) {
    super('the nucleus did what the model does in no serial order');
  }

  /** On demand, as shrinking meets many failures and shows one. */
  objections(): Objection[] {
    const all = this.worlds
      .slice(0, MOST_OBJECTIONS)
      .map((world: SerialOutcome) => objection(world, this.outcome, this.state));
    return [...new Map(all.map((one: Objection) => [JSON.stringify(one), one])).values()];
  }
}

/** Throws on whatever is not the nucleus's fault. */
export function failureOf(error: unknown, step: number): RaceFailure {
  if (!(error instanceof KernelFault)) throw error;
  const failure = { step, blamed: ['nucleus'], message: error.message };
  if (error instanceof Unexplained) return { kind: 'state', ...failure, objections: error.objections() };
  return { kind: 'fault', ...failure, ...(error.position && { position: error.position }), objections: [] };
}

function objection(world: SerialOutcome, outcome: Outcome, state: KernelState): Objection {
  const returns = returnsFit(world, outcome) ? outcome.returns : world.owed;
  const { path, values } = describeDisagreement('state', 0, [
    { kernel: 'model', value: view({ ...world, returns }, world.state) },
    { kernel: 'nucleus', value: view(outcome, withoutOwedResults(state, world)) },
  ]).difference as Difference;
  return { order: formatOrder(world.history), path, model: values[0].value, nucleus: values[1].value };
}

function view({ running, returns, signs, lines }: Outcome, state: KernelState): object {
  const seen = {
    running,
    returns,
    signs: byExchange(signs).map(({ exchange, status }: Outcome['signs'][number]) => `${exchange} ${status}`),
    lines: byExchange(lines).map(({ exchange, line }: Outcome['lines'][number]) => `${exchange} ${line}`),
  };
  return { ...seen, ...state, ...seen };
}

function formatOrder(history: History | null): string {
  const events: Step[] = [];
  for (let link = history; link !== null; link = link.earlier) {
    if (link.event.op === 'tick' && events[0]?.op === 'tick')
      events[0] = tickStep(ticksIn(events[0]) + ticksIn(link.event));
    else events.unshift(link.event);
  }
  return events.map(formatStep).join(', ');
}
