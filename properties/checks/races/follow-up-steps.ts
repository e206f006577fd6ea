// Plays more steps after a race, because a preempted call is not over yet and the abstract state does not show all
// damage. Say a tick preempted t1 inside SF$SEND(s). Then another task makes a call on s, the others are put to sleep
// until t1 runs and shows its result, and three more steps like those of the race follow.

import {
  CALLS,
  type CallName,
  type Interrupt,
  isTaskCall,
  MANAGER_CALLS,
  type Step,
  type StepFields,
} from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { chooseCall } from '../../harness/generation/arguments.js';
import type { ScenarioBuilder } from '../../harness/generation/scenario-builder.js';
import type { Expectation, PossibleStates } from '../../harness/linearizability/possible-states.js';
import type { CheckedNucleus } from './checked-nucleus.js';

const PROBES: number = 3;
/** The steps are bounded, as a suspended task may never see its result. */
const MOST_STEPS: number = 60;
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
  private last: { readonly possible: PossibleStates; readonly ram: Uint16Array } | undefined;

  /** `builder` is used only to choose arguments. */
  constructor(
    private readonly builder: ScenarioBuilder,
    private readonly raced: Step,
    private readonly interrupts: readonly Interrupt[],
  ) {}

  /** Adds each step to `steps` before it runs. */
  play(checked: CheckedNucleus, steps: Step[]): void {
    if (this.endsLikeTheLast(checked)) return;
    for (let [depth, probes] = [0, 0]; probes < PROBES && depth < MOST_STEPS; depth++) {
      const { possible } = checked;
      const next = this.nextSteps.get(possible) ?? this.choose(possible, depth, probes);
      steps.push(next.step);
      checked.play(next.step, next.expectation);
      ({ probes } = next);
    }
  }

  /** Neighbouring boundaries often leave every byte of RAM the same, and then so would be all that follows. */
  private endsLikeTheLast({ possible, rig }: CheckedNucleus): boolean {
    const { last } = this;
    const ram = rig.target.ram.save();
    this.last = { possible, ram };
    if (last?.possible !== possible || last.ram.length !== ram.length) return false;
    for (let at = 0; at < ram.length; at++) if (ram[at] !== last.ram[at]) return false;
    return true;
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
    return depth === 0 && isTaskCall(this.raced) ? this.callLike(this.raced) : undefined;
  }

  /** Gives a step towards running `task`. Ticks alone may not do, as the table can starve a class, so others sleep. */
  private yieldTo(task: string): Step {
    const { state, random } = this.builder;
    if (state.running === null) return { op: 'tick' };
    if (findNamed(state.tasks, task).suspended) return { op: 'TS$RESM', task };
    return random.chance(0.4) ? { op: 'tick' } : { op: 'TS$DLAY', ticks: SLEEP_TICKS };
  }

  /** Gives another event of a kind that took part in the race. */
  private probe(): Step {
    const { random, state } = this.builder;
    const event = random.pick([this.raced, ...this.interrupts]);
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
