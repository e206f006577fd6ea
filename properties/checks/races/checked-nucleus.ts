// One system on the nucleus, compared with the model after every step, whether or not that step was interrupted.

import type { Outcome, Rig, RigSnapshot } from '../../../impl/nucleus/kernel.js';
import { createModelKernel, type ModelKernel } from '../../../model/kernel.js';
import { type Interrupt, KernelFault, type Step, type System, ticksIn } from '../../../model/vocabulary/index.js';
import { type Expectation, PossibleStates } from '../../harness/linearizability/possible-states.js';
import { SerialModel } from '../../harness/linearizability/serial-outcomes.js';
import type { RaceFailure } from './result.js';

export interface Position {
  readonly machine: RigSnapshot;
  readonly possible: PossibleStates;
}

// The model caches its transitions, so one is shared by the whole process.
let model: ModelKernel | undefined;

/** Each method throws a `KernelFault` if the nucleus fails. */
export class CheckedNucleus {
  possible: PossibleStates;

  constructor(
    readonly rig: Rig,
    system: System,
  ) {
    model ??= createModelKernel();
    this.possible = new PossibleStates(new SerialModel(model.boot(system)));
  }

  /** Runs a step that nothing interrupts. */
  play(step: Step, expectation: Expectation = this.possible.expect(step)): Outcome {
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
    const possible = expectation.match(outcome, state);
    if (possible === undefined) throw new NotLinearizable(outcome, () => expectation.mismatches(outcome, state));
    this.possible = possible;
    return outcome;
  }

  save(): Position {
    return { machine: this.rig.save(), possible: this.possible };
  }

  restore({ machine, possible }: Position): void {
    this.rig.restore(machine);
    this.possible = possible;
  }
}

export class NotLinearizable extends KernelFault {
  /** The mismatches are worked out on demand, as shrinking meets many failures and shows one. */
  constructor(
    readonly outcome: Outcome,
    readonly mismatches: () => RaceFailure['objections'],
  ) {
    super('the nucleus did what the model does in no serial order');
  }
}

/** Rethrows an error that is not the nucleus's fault. */
export function failureOf(error: unknown, step: number): RaceFailure {
  if (!(error instanceof KernelFault)) throw error;
  const failure = { step, blamed: ['nucleus'], message: error.message };
  if (error instanceof NotLinearizable) return { kind: 'state', ...failure, objections: error.mismatches() };
  return { kind: 'fault', ...failure, ...(error.position && { position: error.position }), objections: [] };
}
