// The search runs on the numbered model. This repeats each of its transitions on the kernels themselves: it restores
// them to the state before, makes the step in lockstep, and saves them if the state after is new.
//
// The search expands states in the order in which it found them, so the saved snapshots form a queue. Only states that
// are found but not yet expanded have any.

import type { InspectableInstance, InspectableKernel, KernelState } from '../../../model/vocabulary/index.js';
import { Lockstep } from '../../harness/lockstep/lockstep.js';
import type { TransitionCheck } from './search.js';
import { type StateSpace, stepAt } from './space.js';

interface QueueNode {
  /** One for each kernel. */
  readonly snapshots: readonly unknown[];
  next?: QueueNode;
}

export class KernelCheck implements TransitionCheck {
  private readonly lockstep: Lockstep<InspectableInstance>;
  private current: QueueNode;
  private last: QueueNode;
  private before: KernelState;

  /** The first kernel is the model. The caller has checked that the kernels agree after boot. */
  constructor(
    kernels: readonly InspectableKernel[],
    private readonly space: StateSpace,
  ) {
    this.lockstep = new Lockstep(kernels, space.system);
    this.lockstep.boot();
    this.last = this.save();
    this.current = { snapshots: [], next: this.last };
    this.before = this.lockstep.instances[0].state();
  }

  enter(): void {
    const left = this.current;
    this.current = left.next as QueueNode;
    // The garbage collector frees long-lived objects only rarely. Until then, a used node that still pointed into the
    // queue would keep every later node alive.
    left.next = undefined;
    const [model] = this.lockstep.instances;
    model.restore(this.current.snapshots[0]);
    this.before = model.state();
  }

  check(move: number, findsNewState: boolean): boolean {
    const { lockstep, before, current } = this;
    const { instances } = lockstep;
    try {
      for (let index = 0; index < instances.length; index++) instances[index].restore(current.snapshots[index]);
      if (lockstep.step(stepAt(this.space, move, before.clock), before, findsNewState) !== undefined) return false;
    } catch {
      // The path is run again from boot, which says what went wrong.
      return false;
    }
    if (findsNewState) {
      this.last.next = this.save();
      this.last = this.last.next;
    }
    return true;
  }

  private save(): QueueNode {
    return { snapshots: this.lockstep.instances.map((instance) => instance.save()), next: undefined };
  }
}
