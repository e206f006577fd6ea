// Runs every transition of a search on the kernels themselves, each from its own snapshot of the state, and holds what
// they agree on to the invariants. Snapshots are kept for the frontier only.

import { sameObservation, sameState } from '../../../model/vocabulary/equality.js';
import type { InspectableInstance, InspectableKernel, KernelState } from '../../../model/vocabulary/index.js';
import { checkState, checkStep } from '../../invariants/index.js';
import type { Escort } from './search.js';
import { type Space, stepAt } from './space.js';

interface Waiting {
  readonly snapshots: readonly unknown[];
  next?: Waiting;
}

export class KernelEscort implements Escort {
  private readonly instances: readonly InspectableInstance[];
  private current: Waiting;
  private last: Waiting;
  private before: KernelState;

  /** The first kernel is the model. The boot itself is not checked here. */
  constructor(
    kernels: readonly InspectableKernel[],
    private readonly space: Space,
  ) {
    this.instances = kernels.map((kernel) => kernel.boot(space.system));
    this.last = this.save();
    this.current = { snapshots: [], next: this.last };
    this.before = this.instances[0].state();
  }

  enter(): void {
    const left = this.current;
    this.current = left.next as Waiting;
    // A dead link that has grown old would keep the whole queue behind it from being collected young.
    left.next = undefined;
    this.instances[0].restore(this.current.snapshots[0]);
    this.before = this.instances[0].state();
  }

  check(move: number, findsNewState: boolean): boolean {
    try {
      if (!this.agreeOn(move, findsNewState)) return false;
    } catch {
      return false;
    }
    if (findsNewState) {
      this.last.next = this.save();
      this.last = this.last.next;
    }
    return true;
  }

  private agreeOn(move: number, findsNewState: boolean): boolean {
    const { instances, before, space } = this;
    const { snapshots } = this.current;
    const step = stepAt(space, move, before.clock);
    instances[0].restore(snapshots[0]);
    const observation = instances[0].step(step);
    const after = instances[0].state();
    for (let index = 1; index < instances.length; index++) {
      const instance = instances[index];
      instance.restore(snapshots[index]);
      if (!sameObservation(observation, instance.step(step)) || !sameState(after, instance.state())) return false;
    }
    if (findsNewState && checkState(space.system, after) !== undefined) return false;
    return checkStep(space.system, before, step, observation, after) === undefined;
  }

  private save(): Waiting {
    return { snapshots: this.instances.map((instance) => instance.save()), next: undefined };
  }
}
