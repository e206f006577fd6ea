// Every serial order of a step and the interrupts that overlap it, run on the model.

import type { Outcome } from '../../../impl/nucleus/kernel.js';
import {
  type InspectableInstance,
  type Interrupt,
  isTaskCall,
  type KernelState,
  type Return,
  type Step,
  type TaskCall,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { tickStep } from '../shrinking/edit.js';

const TICK: Interrupt = { op: 'tick' };

interface UnmadeCall {
  readonly task: string;
  readonly call: TaskCall;
}

/** The events of an order, the latest first. */
export interface History {
  readonly event: Step;
  readonly earlier: History | null;
}

/** The model part of the way through an order. */
interface Progress extends Pick<Outcome, 'running' | 'signs' | 'lines'> {
  readonly snapshot: unknown;
  /** A task that an interrupt preempted before its call took effect makes the call when it next runs. */
  readonly unmade: readonly UnmadeCall[];
  /** Results that the model has given and that the nucleus has yet to show. */
  readonly owed: readonly Return[];
  readonly history: History | null;
}

/** The model at the end of an order. */
export interface SerialOutcome extends Progress {
  readonly state: KernelState;
}

export class Orders {
  constructor(private readonly model: InspectableInstance) {}

  booted(): SerialOutcome {
    const state = this.model.state();
    const { running } = state;
    return { snapshot: this.model.save(), state, running, unmade: [], owed: [], signs: [], lines: [], history: null };
  }

  /** A world for each order. A tick step that interrupts overlap must be a single tick. */
  after(world: SerialOutcome, step: Step, interrupts: readonly Interrupt[]): SerialOutcome[] {
    const start: Progress = { ...world, signs: [], lines: [], history: null };
    const events = interrupts.flatMap(singly);
    if (isTaskCall(step)) {
      const call = start.running === null ? [] : [{ task: start.running, call: step as TaskCall }];
      return this.arrange({ ...start, unmade: [...start.unmade, ...call] }, events, []);
    }
    if (ticksIn(step) > 1) return [this.tickOn(start, ticksIn(step))];
    return this.arrange(start, [step.op === 'tick' ? TICK : (step as Interrupt), ...events], []);
  }

  private arrange(progress: Progress, events: readonly Interrupt[], worlds: SerialOutcome[]): SerialOutcome[] {
    const due = progress.unmade.find(({ task }: UnmadeCall) => task === progress.running);
    if (due !== undefined) {
      const unmade = progress.unmade.filter((call: UnmadeCall) => call !== due);
      this.arrange(this.apply({ ...progress, unmade }, due.call), events, worlds);
    } else if (events.length === 0) {
      this.model.restore(progress.snapshot);
      worlds.push({ ...progress, state: this.model.state() });
    }
    for (const event of new Set(events)) {
      this.arrange(this.apply(progress, event), events.toSpliced(events.indexOf(event), 1), worlds);
    }
    return worlds;
  }

  /** These ticks do not overlap, so a task that one of them starts makes its call before the next. */
  private tickOn(start: Progress, ticks: number): SerialOutcome {
    let [progress, left] = [start, ticks];
    for (; left > 1 && progress.unmade.length > 0; left--) [progress] = this.arrange(progress, [TICK], []);
    return this.arrange(progress, [tickStep(left) as Interrupt], [])[0];
  }

  private apply({ snapshot, unmade, owed, signs, lines, history }: Progress, event: Step): Progress {
    this.model.restore(snapshot);
    const { running, returns, sign, line } = this.model.step(event);
    const exchange = 'exchange' in event ? event.exchange : '';
    return {
      snapshot: this.model.save(),
      running,
      unmade,
      owed: returns.length === 0 ? owed : [...owed, ...returns],
      signs: sign === undefined ? signs : [...signs, { exchange, status: sign }],
      lines: line === undefined ? lines : [...lines, { exchange, line }],
      history: { event, earlier: history },
    };
  }
}

/** All ticks are one object, so that their order among themselves is not tried. */
function singly(interrupt: Interrupt): Interrupt[] {
  return interrupt.op === 'tick' ? new Array(ticksIn(interrupt)).fill(TICK) : [interrupt];
}
