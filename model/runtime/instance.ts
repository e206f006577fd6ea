// One booted system under TERMES's rules, which leave nothing free.

import { type Report, SCHEDULER } from '../machines/messages.js';
import type { SchedulerContext } from '../machines/scheduler.js';
import {
  type InspectableInstance,
  isInterruptSend,
  type KernelState,
  type Observation,
  type Step,
  type System,
} from '../vocabulary/index.js';
import type { Cell } from './cell.js';
import { tickMany } from './long-tick.js';
import type { Network } from './network.js';
import { observe, requestFor, SIGNALLED } from './steps.js';
import { viewKernel } from './view.js';

/** One way in which the rules let a step go. */
export interface Successor {
  readonly observation: Observation;
  readonly snapshot: readonly Cell[];
}

export class ModelInstance implements InspectableInstance<readonly Cell[]> {
  private readonly booted: readonly Cell[];

  constructor(
    protected readonly system: System,
    readonly network: Network,
  ) {
    this.booted = network.cells.slice();
  }

  step(step: Step): Observation {
    const reports: Report[] = [];
    if (step.op === 'tick' && (step.times ?? 1) > 1) tickMany(this.network, step.times as number, reports);
    else this.network.send(requestFor(step), reports);
    if (isInterruptSend(step)) this.network.send(SIGNALLED, reports);
    return observe((this.network.cells[SCHEDULER].context as SchedulerContext).running, reports);
  }

  /** Every distinct outcome of the step from the present state, which stays as it is. */
  successors(step: Step): readonly Successor[] {
    const before = this.save();
    const successor = { observation: this.step(step), snapshot: this.save() };
    this.restore(before);
    return [successor];
  }

  /** A snapshot of every state in which the system can be after boot. */
  boots(): readonly (readonly Cell[])[] {
    return [this.booted];
  }

  state(): KernelState {
    return viewKernel(this.system, this.network.cells);
  }

  save(): readonly Cell[] {
    return this.network.cells.slice();
  }

  restore(snapshot: readonly Cell[]): void {
    this.network.cells = snapshot.slice();
  }
}
