// One system on the nucleus, held to the model after every step, whether or not that step was interrupted.

import type { Outcome, Rig, RigSnapshot } from '../../../impl/nucleus/kernel.js';
import { createModelKernel, type ModelKernel } from '../../../model/kernel.js';
import { type Interrupt, type Step, type System, ticksIn } from '../../../model/vocabulary/index.js';
import { Unexplained } from '../../harness/linearizability/mismatches.js';
import { type Expectation, PossibleStates } from '../../harness/linearizability/oracle.js';
import { Orders } from '../../harness/linearizability/orders.js';

export interface Position {
  readonly machine: RigSnapshot;
  readonly belief: PossibleStates;
}

// One for the process, as it gets quicker with use.
let model: ModelKernel | undefined;

/** Each method throws a `KernelFault` if the nucleus fails. */
export class Referee {
  belief: PossibleStates;

  constructor(
    readonly rig: Rig,
    system: System,
  ) {
    model ??= createModelKernel();
    const orders = new Orders(model.boot(system));
    this.belief = new PossibleStates(orders, [orders.booted()]);
  }

  /** Runs a step that nothing interrupts. */
  play(step: Step, expectation: Expectation = this.belief.expect(step)): Outcome {
    for (let earlier = ticksIn(step) - 1; earlier > 0; earlier--) {
      this.rig.begin(step);
      this.rig.advance(Number.POSITIVE_INFINITY);
    }
    this.rig.begin(step);
    return this.finish(expectation);
  }

  raise(interrupt: Interrupt): void {
    for (let left = Math.max(1, ticksIn(interrupt)); left > 0; left--) this.rig.begin(interrupt);
  }

  /** Lets the nucleus finish all that was begun. */
  finish(expectation: Expectation): Outcome {
    const outcome = this.rig.finish();
    const state = this.rig.state();
    const belief = expectation.judge(outcome, state);
    if (belief === undefined) throw new Unexplained(expectation.worlds, outcome, state);
    this.belief = belief;
    return outcome;
  }

  save(): Position {
    return { machine: this.rig.save(), belief: this.belief };
  }

  restore({ machine, belief }: Position): void {
    this.rig.restore(machine);
    this.belief = belief;
  }
}
