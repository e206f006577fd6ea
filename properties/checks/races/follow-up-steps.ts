// Plays more steps after a race, because a preempted call is not over yet and the abstract state does not show all
// damage. Say a tick preempted t1 inside SF$SEND(s). Then another task makes a call on s, the others are put to sleep
// until t1 runs and shows its result, and three more steps like those of the race follow.

import type { SavedRam } from '../../../impl/nucleus/rig/used-ram.js';
import {
  CALLS,
  type CallName,
  type Interrupt,
  isTaskCall,
  MANAGER_CALLS,
  type Step,
  type StepFields,
  signalling,
  signalsOf,
  tickStep,
} from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { chooseCall } from '../../harness/generation/arguments.js';
import type { ScenarioBuilder } from '../../harness/generation/scenario-builder.js';
import type { Expectation, PossibleStates } from '../../harness/linearizability/possible-states.js';
import type { CheckedNucleus } from './checked-nucleus.js';

const PROBES: number = 3;
/** The steps are bounded, as a suspended task may never see its result. */
const MOST_STEPS: number = 60;
/** In a crowd each step is slow, and ticks can bring a task round in one. */
const CROWD = { tasks: 21, steps: 6 } as const;
/** A sleep this long lets every other ready task be put to sleep too. */
const SLEEP_TICKS: number = 100;

interface NextStep {
  readonly step: Step;
  readonly expectation: Expectation;
  readonly probes: number;
}

/** Serves one step with one set of interrupts. Placements that end alike share their steps, so the model runs once. */
export class FollowUpSteps {
  private readonly nextSteps: Map<PossibleStates, NextStep> = new Map();
  private last: { readonly possible: PossibleStates; readonly ram: SavedRam } | undefined;

  /** `builder` is used only to choose arguments. */
  constructor(
    private readonly builder: ScenarioBuilder,
    private readonly raced: Step,
    private readonly interrupts: readonly Interrupt[],
  ) {}

  /** Adds each step to `steps` before it runs. */
  play(checked: CheckedNucleus, steps: Step[]): void {
    if (this.endsLikeTheLast(checked)) return;
    const most = this.crowded ? CROWD.steps : MOST_STEPS;
    for (let [depth, probes] = [0, 0]; probes < PROBES && depth < most; depth++) {
      const { possible } = checked;
      const next = this.nextSteps.get(possible) ?? this.choose(possible, depth, probes);
      steps.push(next.step);
      checked.play(next.step, next.expectation);
      ({ probes } = next);
    }
  }

  private get crowded(): boolean {
    return this.builder.system.tasks.length >= CROWD.tasks;
  }

  /** Neighbouring boundaries often leave every byte of RAM the same, and then so would be all that follows. */
  private endsLikeTheLast({ possible, rig }: CheckedNucleus): boolean {
    const { ram } = rig.target;
    if (this.last?.possible === possible && ram.holds(this.last.ram)) return true;
    this.last = { possible, ram: ram.save() };
    return false;
  }

  private choose(possible: PossibleStates, depth: number, probes: number): NextStep {
    this.builder.state = possible.state;
    const { unanswered } = possible;
    const step = unanswered === undefined ? this.probe() : (this.competingCall(depth) ?? this.yieldTo(unanswered));
    const next = { step, expectation: possible.expect(step), probes: probes + Number(unanswered === undefined) };
    this.nextSteps.set(possible, next);
    return next;
  }

  /** Another task gets at the same object while the first is still inside its call. */
  private competingCall(depth: number): Step | undefined {
    if (depth > 0 || !isTaskCall(this.raced)) return undefined;
    return this.carryingCall(this.raced) ?? (this.builder.random.chance(0.3) ? this.raced : this.callLike(this.raced));
  }

  /** If the raced call's semaphore is near a carry, often gives a call that takes its count across. */
  private carryingCall({ semaphore }: StepFields): Step | undefined {
    if (semaphore === undefined) return undefined;
    const { count } = findNamed(this.builder.state.semaphores, semaphore);
    const low = count & 0xff;
    if (count < 0xf0 || (low > 0x0f && low < 0xf0) || this.builder.random.chance(0.3)) return undefined;
    return low < 0xf0 ? { op: 'SF$RCNW', semaphore, units: low + 1 } : { op: 'SF$SEND', semaphore, units: 0x100 - low };
  }

  /** Gives a step towards running `task`. Ticks alone may not do, as the table can starve a class, so others sleep. */
  private yieldTo(task: string): Step {
    const { state, random } = this.builder;
    if (state.running === null) return { op: 'tick' };
    if (findNamed(state.tasks, task).suspended) return { op: 'TS$RESM', task };
    if (this.crowded)
      return tickStep(1 + Math.max(0, state.ready[findNamed(state.tasks, task).priority].indexOf(task)));
    return random.chance(0.4) ? { op: 'tick' } : { op: 'TS$DLAY', ticks: SLEEP_TICKS };
  }

  /** Gives another event of a kind that took part in the race. */
  private probe(): Step {
    const { random, state } = this.builder;
    const picked = random.pick([this.raced, ...this.interrupts]);
    const event = picked.op === 'IT$SIGN' ? signalling([random.pick(signalsOf(picked))]) : picked;
    if (event.op === 'tick' || (state.running === null && isTaskCall(event))) {
      const exchange = this.builder.awaitedExchange();
      return exchange !== undefined && random.chance(0.4) ? { op: 'IT$SIGN', exchange } : { op: 'tick' };
    }
    return state.running === null || (event.op === 'IT$SIGN' && random.chance(0.6)) ? event : this.callLike(event);
  }

  /** Gives a call of the same manager on the same objects, often the very same call. */
  private callLike(step: Step): Step {
    if (isTaskCall(step) && this.builder.random.chance(0.25)) return step;
    const { op, task, semaphore, mailbox, exchange }: StepFields = step;
    const related = op === 'tick' ? [] : MANAGER_CALLS[CALLS[op].manager];
    const picked = this.builder.random.pick(related.filter((name: CallName) => CALLS[name].args.length > 0));
    return chooseCall(this.builder, picked, { task, semaphore, mailbox, exchange }) ?? step;
  }
}
