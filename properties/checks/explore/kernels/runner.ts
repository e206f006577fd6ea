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
  private turns: { readonly from: Saved; latest: Saved; readonly byTask: Map<string | null, Saved> } | undefined;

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
    const start = runner === undefined ? from : this.turnOf(runner, from);
    this.restore(start);
    this.choices = choices;
    if (step === undefined) return;
    this.step(this.normalised ? shifted(step, start.state.clock) : step, start.state, findsNewState);
  }

  save(): Saved {
    const { instances } = this.lockstep;
    return { snapshots: instances.map((instance) => instance.save()), state: instances[0].state() };
  }

  /** Ticks until the task runs. The moves from one state share those ticks. */
  private turnOf(task: string, from: Saved): Saved {
    if (this.turns?.from !== from) this.turns = { from, latest: from, byTask: new Map([[from.state.running, from]]) };
    const { turns } = this;
    for (let ticks = 0; !turns.byTask.has(task); ticks++) {
      if (ticks > mostTicksToRun(this.system)) throw new KernelFault('a ready task never runs');
      if (ticks === 0) this.restore(turns.latest);
      this.step(ONE_TICK, turns.latest.state, true);
      turns.latest = this.save();
      if (!turns.byTask.has(turns.latest.state.running)) turns.byTask.set(turns.latest.state.running, turns.latest);
    }
    return turns.byTask.get(task) as Saved;
  }

  private restore({ snapshots }: Saved): void {
    const { instances } = this.lockstep;
    for (let index = 0; index < instances.length; index++) instances[index].restore(snapshots[index]);
  }

  private step(step: Step, before: KernelState, checksState: boolean): void {
    if (this.lockstep.step(step, before, checksState) !== undefined) throw new KernelFault('the step fails');
  }
}
