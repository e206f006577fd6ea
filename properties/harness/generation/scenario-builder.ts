// A scenario as it is being written, with the state that its steps so far lead to.

import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import {
  type CallName,
  type ExchangeState,
  type InspectableInstance,
  isTaskCall,
  type KernelState,
  type Observation,
  type Operation,
  type Step,
  type System,
  type TaskState,
  tickStep,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { CLOCK_CYCLE, wrap } from './edges.js';
import type { Profile } from './profile.js';
import type { Dice } from './random.js';

/** Each tick costs an 8085 real work, so a run has only so many unless it is about time. */
const USUAL_TICKS: number = 700;

/** How often a step after which no task can ever run again is kept. */
const DEAD_END_CHANCE: number = 0.03;

export class Scene {
  readonly steps: Step[] = [];
  state: KernelState;
  /** The calls that may be played now. */
  calls: readonly CallName[];
  ticksLeft: number;
  // It only steers the choice of steps. What is right is never taken from it.
  private readonly guide: InspectableInstance<KernelState>;

  constructor(
    readonly dice: Dice,
    readonly profile: Profile,
    readonly system: System,
  ) {
    this.guide = createReferenceKernel().boot(system);
    this.state = this.guide.state();
    this.calls = profile.calls.map(([, call]: readonly [number, CallName]) => call);
    this.ticksLeft = USUAL_TICKS + 2 * system.table.length + profile.length;
  }

  allows(op: Operation): boolean {
    return op === 'tick' || this.calls.includes(op);
  }

  /** One of the given calls that may be played now. */
  choose(calls: readonly CallName[]): CallName | undefined {
    const allowed = calls.filter((call: CallName) => this.calls.includes(call));
    return allowed.length > 0 ? this.dice.pick(allowed) : undefined;
  }

  /** Adds the step, whatever comes of it. */
  force(step: Step): void {
    this.guide.step(step);
    this.keep(step, this.guide.state());
  }

  /** Adds the step unless it is not allowed or would be wasted, and tells which. */
  play(step: Step | undefined, refusals: number = 1): boolean {
    if (step === undefined || !this.allows(step.op)) return false;
    const byTask = isTaskCall(step);
    if (byTask && this.state.running === null) return false;
    const observation = this.guide.step(step);
    // A refused call changes nothing, so there is nothing to take back.
    if (byTask && this.isRefusal(observation) && !this.dice.chance(refusals)) return false;
    const after = this.guide.state();
    if (byTask && after.running === null && !this.canWake(after) && !this.dice.chance(DEAD_END_CHANCE)) {
      this.guide.restore(this.state);
      return false;
    }
    this.keep(step, after);
    return true;
  }

  /** Plays as many of the ticks as the run can still afford. */
  tick(wanted: number = 1): boolean {
    const times = Math.min(wanted, Math.max(1, this.ticksLeft), CLOCK_CYCLE - 1);
    return times > 0 && this.play(tickStep(times));
  }

  /** Ticks until the task's wait runs out; undefined if it has no limit, or one that the run cannot afford. */
  ticksUntil({ wait }: TaskState, clock: number = this.state.clock): number | undefined {
    if (wait === null || wait.deadline === null) return undefined;
    const distance = wrap(wait.deadline - clock);
    return distance <= this.ticksLeft ? distance : undefined;
  }

  /** An exchange on which a signal would make a task ready. One whose positions are all held takes no signal. */
  awaitedExchange({ tasks, exchanges }: KernelState = this.state): string | undefined {
    const isAwaited = ({ name, held }: ExchangeState, index: number): boolean =>
      held < this.system.exchanges[index].size &&
      tasks.some(({ wait, suspended }: TaskState) => wait?.kind === 'position' && wait.object === name && !suspended);
    return exchanges.find(isAwaited)?.name;
  }

  canWake(state: KernelState = this.state): boolean {
    if (state.tasks.some((task: TaskState) => !task.suspended && this.ticksUntil(task, state.clock))) return true;
    return this.allows('IT$SIGN') && this.awaitedExchange(state) !== undefined;
  }

  private isRefusal({ running, returns }: Observation): boolean {
    const status = running === this.state.running ? returns[0]?.status : undefined;
    return status === 'state' || status === 'denied' || status === 'range';
  }

  private keep(step: Step, after: KernelState): void {
    this.steps.push(step);
    this.state = after;
    this.ticksLeft -= ticksIn(step);
  }
}
