// Builds a scenario step by step. It runs each step on the reference kernel, so that the next can suit the state.

import type { Chooser } from '../../../impl/reference/choices.js';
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
  type Wait,
} from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { isRestricted, RESTRICTED_COUNT_MAX } from './domain.js';
import { CLOCK_CYCLE, wrap } from './edges.js';
import type { Profile } from './profile.js';
import type { Random } from './random.js';

/** Ticks are slow on the emulated 8085, so a run has a budget of them. A run with very long waits raises it. */
const USUAL_TICKS: number = 700;

/** In a restricted run each tick is a step, so only near deadlines are worth reaching. */
const RESTRICTED_TICKS: number = 80;
const RESTRICTED_REACH: number = 36;

/** How often a step after which no task can ever run again is kept. */
const DEAD_END_CHANCE: number = 0.03;

export class ScenarioBuilder {
  readonly steps: Step[] = [];
  state: KernelState;
  /** The calls that may be added now. */
  calls: readonly CallName[];
  ticksLeft: number;
  /** The furthest deadline that the run goes out of its way to reach. */
  reach: number;
  /** Whether the run keeps to what shipping kernels have (domain.ts). */
  readonly restricted: boolean;
  // It is used only to choose steps. Expected results never come from it.
  private readonly reference: InspectableInstance<KernelState>;

  constructor(
    readonly random: Random,
    readonly profile: Profile,
    readonly system: System,
    chooser?: Chooser,
  ) {
    this.reference = createReferenceKernel(chooser).boot(system);
    this.state = this.reference.state();
    this.calls = profile.calls.map(([, call]: readonly [number, CallName]) => call);
    this.restricted = isRestricted(system.rules);
    this.reach = this.restricted ? RESTRICTED_REACH : CLOCK_CYCLE;
    this.ticksLeft = (this.restricted ? RESTRICTED_TICKS : USUAL_TICKS) + 2 * system.table.length + profile.length;
  }

  allows(op: Operation): boolean {
    return op === 'tick' || this.calls.includes(op);
  }

  /** One of the given calls that may be added now. */
  choose(calls: readonly CallName[]): CallName | undefined {
    const allowed = calls.filter((call: CallName) => this.calls.includes(call));
    return allowed.length > 0 ? this.random.pick(allowed) : undefined;
  }

  /** Adds the step, even if it is refused or has no effect. */
  addAlways(step: Step): void {
    this.reference.step(step);
    this.keep(step, this.reference.state());
  }

  /** Adds the step unless it is not allowed or would be wasted, and tells whether it did. */
  add(wanted: Step | undefined, refusalChance: number = 1): boolean {
    if (wanted === undefined || !this.allows(wanted.op) || this.raisesCountTooFar(wanted)) return false;
    const step = this.perhapsFromInterrupt(wanted);
    const byTask = isTaskCall(step);
    if (byTask && this.state.running === null) return false;
    const observation = this.reference.step(step);
    // A refused call changes nothing, so there is nothing to take back.
    if (byTask && this.isRefusal(observation) && !this.random.chance(refusalChance)) return false;
    const after = this.reference.state();
    if (byTask && after.running === null && !this.canWake(after) && !this.random.chance(DEAD_END_CHANCE)) {
      this.reference.restore(this.state);
      return false;
    }
    this.keep(step, after);
    return true;
  }

  /** Adds the ticks, or as many of them as the budget allows. */
  tick(wanted: number = 1): boolean {
    const times = Math.min(wanted, Math.max(1, this.ticksLeft), CLOCK_CYCLE - 1);
    if (!this.restricted) return times > 0 && this.add(tickStep(times));
    for (let done = 0; done < times; done++) this.add(tickStep(1));
    return times > 0;
  }

  /** Ticks until the task's wait runs out; undefined if it has no limit, or one beyond the budget of ticks. */
  ticksUntil({ wait }: TaskState, clock: number = this.state.clock): number | undefined {
    if (wait === null || wait.deadline === null) return undefined;
    const distance = wrap(wait.deadline - clock);
    return distance <= Math.min(this.ticksLeft, this.reach) ? distance : undefined;
  }

  /** An exchange on which a signal would make a task ready. One whose positions are all held takes no signal. */
  awaitedExchange({ tasks, exchanges }: KernelState = this.state): string | undefined {
    const isAwaited = ({ name, held }: ExchangeState, index: number): boolean =>
      held < this.system.exchanges[index].size &&
      tasks.some(({ wait, suspended }: TaskState) => wait?.kind === 'position' && wait.object === name && !suspended);
    return exchanges.find(isAwaited)?.name;
  }

  /** A wait that a send from an interrupt could end, so that its task runs. */
  awaitedSend({ tasks }: KernelState = this.state): Wait | undefined {
    if (!this.profile.interruptChance) return undefined;
    const canEnd = ({ wait, suspended }: TaskState): boolean =>
      !suspended &&
      (wait?.kind === 'semaphore' ? this.allows('SF$SEND') : wait?.kind === 'mailbox' && this.allows('MB$SEND'));
    return tasks.findLast(canEnd)?.wait ?? undefined;
  }

  canWake(state: KernelState = this.state): boolean {
    if (state.tasks.some((task: TaskState) => !task.suspended && this.ticksUntil(task, state.clock))) return true;
    if (this.awaitedSend(state) !== undefined) return true;
    return this.allows('IT$SIGN') && this.awaitedExchange(state) !== undefined;
  }

  private perhapsFromInterrupt(step: Step): Step {
    const { interruptChance } = this.profile;
    if (!interruptChance || (step.op !== 'SF$SEND' && step.op !== 'MB$SEND')) return step;
    return this.state.running === null || this.random.chance(interruptChance) ? { ...step, by: 'interrupt' } : step;
  }

  /** It leaves room, as a kernel that breaks ties otherwise may come to a higher count. */
  private raisesCountTooFar(step: Step): boolean {
    if (!this.restricted || step.op !== 'SF$SEND') return false;
    const [now, atBoot] = [
      findNamed(this.state.semaphores, step.semaphore),
      findNamed(this.system.semaphores, step.semaphore),
    ];
    return now.count - atBoot.count >= RESTRICTED_COUNT_MAX / 4;
  }

  /** A refused caller keeps the CPU under all rules, so its answer is in the observation. */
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
