// Makes the moves of a search on the kernels themselves, in lockstep and from snapshots.

import {
  type InspectableInstance,
  KernelFault,
  type KernelState,
  type Step,
  type System,
} from '../../../../model/vocabulary/index.js';
import { Lockstep } from '../../../harness/lockstep/lockstep.js';
import { type Move, mostTicksToRun, shifted } from '../space.js';
import { type Kernels, steered } from './steered.js';

export interface Saved {
  /** One for each kernel. */
  readonly snapshots: readonly unknown[];
  readonly state: KernelState;
}

const ONE_TICK: Step = { op: 'tick' };

/** Whatever is wrong is thrown. The path is then run again from boot, which says what it was. */
export class KernelRunner {
  readonly booted: Saved;
  private readonly lockstep: Lockstep<InspectableInstance>;
  private choices: readonly number[] = [];

  constructor(
    kernels: Kernels,
    private readonly system: System,
    private readonly normalised: boolean,
    readonly root: number,
  ) {
    this.lockstep = new Lockstep(
      steered(kernels, system, root, () => this.choices),
      system,
    );
    if (this.lockstep.boot() !== undefined) throw new KernelFault('the boot fails');
    this.booted = this.save();
  }

  /** The invariants of a state that has been seen before need no checking. */
  make(from: Saved, { step, runner, choices }: Move, findsNewState: boolean): void {
    const { instances } = this.lockstep;
    for (let index = 0; index < instances.length; index++) instances[index].restore(from.snapshots[index]);
    let { state } = from;
    for (let ticks = 0; runner !== undefined && state.running !== runner; ticks++) {
      if (ticks > mostTicksToRun(this.system)) throw new KernelFault('a ready task never runs');
      this.step(ONE_TICK, state, true);
      state = instances[0].state();
    }
    this.choices = choices;
    if (step !== undefined) this.step(this.normalised ? shifted(step, state.clock) : step, state, findsNewState);
  }

  save(): Saved {
    const { instances } = this.lockstep;
    return { snapshots: instances.map((instance) => instance.save()), state: instances[0].state() };
  }

  private step(step: Step, before: KernelState, checksState: boolean): void {
    if (this.lockstep.step(step, before, checksState) !== undefined) throw new KernelFault('the step fails');
  }
}
