// Runs every serial order of a step and the interrupts that overlap it on the model.
//
// A call takes effect only while its task runs. If a tick comes first and preempts the caller, the call is left
// unmade, and it joins the events of each later step until that task runs again.

import type { Outcome } from '../../../impl/nucleus/kernel.js';
import {
  type InspectableInstance,
  type Interrupt,
  isTaskCall,
  type KernelState,
  type Return,
  type Step,
  signalsOf,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { type SerialEvent, serialOrders } from './orders.js';

const TICK: SerialEvent = { step: { op: 'tick' } };

/** The model part of the way through an order. */
interface Progress extends Pick<Outcome, 'running' | 'signs' | 'lines'> {
  readonly snapshot: unknown;
  /** Results that the model has given and that the nucleus has yet to show. */
  readonly owed: readonly Return[];
}

/** The model at the end of an order. */
export interface SerialOutcome extends Progress {
  readonly state: KernelState;
  readonly order: readonly SerialEvent[];
  readonly unmade: readonly SerialEvent[];
}

export class SerialModel {
  constructor(private readonly model: InspectableInstance) {}

  booted(): SerialOutcome {
    const state = this.model.state();
    const { running } = state;
    return { snapshot: this.model.save(), state, running, unmade: [], owed: [], signs: [], lines: [], order: [] };
  }

  /** Gives an outcome for each order. A tick step that interrupts overlap must be a single tick. */
  after(before: SerialOutcome, step: Step, interrupts: readonly Interrupt[]): SerialOutcome[] {
    const start: SerialOutcome = { ...before, signs: [], lines: [], order: [] };
    if (ticksIn(step) > 1) return [this.afterTicks(start, ticksIn(step))];
    const call = start.running === null ? [] : [{ task: start.running, step }];
    return this.runOrders(start, [...(isTaskCall(step) ? call : [{ step }]), ...interrupts.flatMap(singly)]);
  }

  private runOrders(start: SerialOutcome, events: readonly SerialEvent[]): SerialOutcome[] {
    const outcomes: SerialOutcome[] = [];
    // Neighbouring orders begin alike, so the model is kept as it was after each event of the last one.
    const path: Progress[] = [start];
    let last: readonly SerialEvent[] = [];
    for (const order of serialOrders([...start.unmade, ...events])) {
      let done = 0;
      while (done < path.length - 1 && order[done] === last[done]) done++;
      path.length = done + 1;
      last = order;
      for (; done < order.length && canHappen(order[done], path[done]); done++) {
        path.push(this.apply(path[done], order[done].step));
      }
      const [end, unmade] = [path[done], order.slice(done)];
      // An order is impossible if it is stuck at a call while something else could still happen.
      if (unmade.some((event: SerialEvent) => canHappen(event, end))) continue;
      this.model.restore(end.snapshot);
      outcomes.push({ ...end, state: this.model.state(), unmade, order: start.order.concat(order.slice(0, done)) });
    }
    return outcomes;
  }

  /** These ticks do not overlap, so a task that one of them starts makes its call before the next. */
  private afterTicks(start: SerialOutcome, ticks: number): SerialOutcome {
    let [outcome, left] = [start, ticks];
    for (; left > 1 && outcome.unmade.length > 0; left--) [outcome] = this.runOrders(outcome, [TICK]);
    return this.runOrders(outcome, [{ step: { op: 'tick', times: left } }])[0];
  }

  private apply({ snapshot, owed, signs, lines }: Progress, step: Step): Progress {
    this.model.restore(snapshot);
    const { running, returns, sign, line } = this.model.step(step);
    const exchange = 'exchange' in step ? step.exchange : '';
    return {
      snapshot: this.model.save(),
      running,
      owed: returns.length === 0 ? owed : [...owed, ...returns],
      signs: sign === undefined ? signs : [...signs, { exchange, status: sign }],
      lines: line === undefined ? lines : [...lines, { exchange, line }],
    };
  }
}

function canHappen({ task }: SerialEvent, { running }: Progress): boolean {
  return task === undefined || task === running;
}

function singly(interrupt: Interrupt, routine: number): SerialEvent[] {
  if (interrupt.op === 'tick') return new Array(ticksIn(interrupt)).fill(TICK);
  if (interrupt.also === undefined) return [{ step: interrupt }];
  return signalsOf(interrupt).map((exchange: string): SerialEvent => ({ step: { op: 'IT$SIGN', exchange }, routine }));
}
