// The reference kernel: TERMES, and the other rules that a system can choose, in plain TypeScript. A step first takes
// effect, and only then is it settled who has the CPU. Read on in scheduler.ts and waits.ts, then any manager.

import {
  type InspectableInstance,
  type InspectableKernel,
  isInterruptSend,
  type KernelState,
  type Observation,
  type Return,
  type Status,
  type Step,
  type System,
} from '../../model/vocabulary/index.js';
import { makeCall } from './calls.js';
import type { Chooser } from './choices.js';
import { bootObjects, type Objects } from './objects.js';
import { readState, writeState } from './state.js';

/** The chooser answers what `tieBreak: free` leaves open. Without one, ties are broken as under `fifo`. */
export function createReferenceKernel(chooser?: Chooser): InspectableKernel<KernelState> {
  return { name: 'reference', boot: (system: System): ReferenceInstance => new ReferenceInstance(system, chooser) };
}

class ReferenceInstance implements InspectableInstance<KernelState> {
  private readonly objects: Objects;
  /** The calls that have returned during the present step. */
  private returns: Return[] = [];

  constructor(
    private readonly system: System,
    chooser: Chooser | undefined,
  ) {
    this.objects = bootObjects(system, chooser);
  }

  step(step: Step): Observation {
    const { scheduler, exchanges } = this.objects;
    const exchange = 'exchange' in step ? exchanges.get(step.exchange) : undefined;
    const lineBefore = exchange?.line;
    this.returns = [];
    const sign = this.perform(step);
    const observation: { -readonly [Key in keyof Observation]: Observation[Key] } = {
      running: scheduler.running?.name ?? null,
      returns: this.returns,
    };
    if (sign) observation.sign = sign;
    if (exchange && exchange.line !== lineBefore) observation.line = exchange.line;
    return observation;
  }

  state(): KernelState {
    return readState(this.objects);
  }

  save(): KernelState {
    return this.state();
  }

  restore(snapshot: KernelState): void {
    writeState(this.objects, snapshot);
  }

  /** Gives the status of an interrupt's call, which has no task to return to. */
  private perform(step: Step): Status | undefined {
    const { scheduler, semaphores, mailboxes, exchanges } = this.objects;
    const caller = scheduler.running;
    let sign: Status | undefined;
    if (step.op === 'tick') {
      this.tick(step.times ?? 1);
      return undefined;
    }
    if (step.op === 'IT$SIGN') {
      sign = exchanges.get(step.exchange).sign();
    } else if (isInterruptSend(step)) {
      sign =
        step.op === 'SF$SEND'
          ? semaphores.get(step.semaphore).send(step.units).status
          : mailboxes.get(step.mailbox).send(step.segment, mailboxes.all).status;
      if (scheduler.rules.timeSlicing) scheduler.yieldIfChosen('yield after an interrupt');
    } else if (caller) {
      caller.result = makeCall(this.objects, caller, step);
    }
    this.settle();
    return sign;
  }

  private tick(times: number): void {
    const { scheduler, waits } = this.objects;
    for (let left = times; left > 0; left--) {
      if (left > 2 && this.system.rules === undefined) left -= waits.skipQuietTicks(left);
      scheduler.beginTick();
      waits.tick();
      scheduler.endTick();
      this.settle();
    }
  }

  /** Lets the task that is to have the CPU return from its call. If its second try fails, the next task is started. */
  private settle(): void {
    const { scheduler, waits } = this.objects;
    for (let task = scheduler.schedule(); task; task = scheduler.schedule()) {
      let result = task.result;
      if (task.retry) result = waits.tryAgain(task, task.retry);
      else if (task.reservation !== null) result = task.queue?.tryToReceive?.(task, 1) ?? null;
      if (task.wait) continue;
      if (result) this.returns.push({ task: task.name, ...result });
      task.result = null;
      return;
    }
  }
}
