// The reference kernel: TERMES in plain TypeScript. Read on in scheduler.ts and waits.ts, then any manager.

import type {
  InspectableInstance,
  InspectableKernel,
  KernelState,
  Observation,
  Status,
  Step,
  System,
} from '../../model/vocabulary/index.js';
import { makeCall } from './calls.js';
import { bootObjects, type Objects } from './objects.js';
import { readState, writeState } from './state.js';

export function createReferenceKernel(): InspectableKernel<KernelState> {
  return { name: 'reference', boot: (system: System): ReferenceInstance => new ReferenceInstance(system) };
}

class ReferenceInstance implements InspectableInstance<KernelState> {
  private readonly objects: Objects;

  constructor(system: System) {
    this.objects = bootObjects(system);
  }

  step(step: Step): Observation {
    const { scheduler, exchanges } = this.objects;
    const exchange = 'exchange' in step ? exchanges.get(step.exchange) : undefined;
    const lineBefore = exchange?.line;
    scheduler.returns = [];
    const sign = this.perform(step);
    const observation: { -readonly [Key in keyof Observation]: Observation[Key] } = {
      running: scheduler.running?.name ?? null,
      returns: scheduler.returns,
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

  /** Gives the status of an IT$SIGN, which has no task to return to. */
  private perform(step: Step): Status | undefined {
    const { scheduler, waits, exchanges } = this.objects;
    const caller = scheduler.running;
    if (step.op === 'IT$SIGN') {
      const status = exchanges.get(step.exchange).sign();
      if (!caller) scheduler.dispatch();
      return status;
    }
    if (step.op === 'tick') {
      waits.tick(step.times ?? 1);
    } else if (caller) {
      const result = makeCall(this.objects, caller, step);
      if (result) scheduler.returns.push({ task: caller.name, ...result });
    }
    return undefined;
  }
}
