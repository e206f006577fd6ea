// Runs a scenario with its race, at every placement of the interrupts that a filter admits.

import type { NucleusKernel, Outcome } from '../../../impl/nucleus/kernel.js';
import {
  type Injection,
  type Interrupt,
  inEnvironment,
  type Observation,
  type Scenario,
  type Step,
} from '../../../model/vocabulary/index.js';
import type { Expectation } from '../../harness/linearizability/possible-states.js';
import { CheckedNucleus, failureOf, NotLinearizable } from './checked-nucleus.js';
import type { RaceRun } from './result.js';
import { Walk } from './walk.js';

/** Whether to raise the injection where the walk stands. */
export type PlacementFilter = (injection: Injection, walk: Walk) => boolean;

export interface Played {
  /** The one that failed, or else the last. */
  readonly run: RaceRun;
  /** The placements that were run. */
  readonly injections: number;
}

/** If the filter admits no placement, the steps are run with no race. */
export function playRace(nucleus: NucleusKernel, scenario: Scenario, admits: PlacementFilter): Played {
  return new Player(scenario, admits).run(nucleus);
}

class Player {
  private checked!: CheckedNucleus;
  private booted: string = '';
  private stepsBegun: number = 0;
  private injections: number = 0;
  private readonly trace: Observation[] = [];
  /** The interrupts raised so far in this placement, and those of the last whole one. */
  private placed: Injection[] = [];
  private lastPlaced: Injection[] = [];
  private expectation: Expectation | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly admits: PlacementFilter,
  ) {}

  run(nucleus: NucleusKernel): Played {
    try {
      this.playAll(nucleus);
      return this.played(this.lastPlaced, {});
    } catch (error) {
      const failure = failureOf(error, this.stepsBegun);
      if (error instanceof NotLinearizable) this.note(error.outcome);
      return this.played(this.placed, { failure });
    }
  }

  private playAll(nucleus: NucleusKernel): void {
    const { system, environment, steps, race } = this.scenario;
    this.checked = new CheckedNucleus(inEnvironment(nucleus, environment).boot(system), system);
    this.booted = this.checked.possible.state.running as string;
    if (race !== undefined) {
      this.playUpTo(race.step - 1);
      const before = this.checked.save();
      this.checked.rig.begin(steps[race.step - 1]);
      this.place(race.step, race.injections);
      if (this.injections > 0) return;
      this.checked.restore(before);
      this.stepsBegun = race.step - 1;
    }
    this.playUpTo(steps.length);
  }

  private place(step: number, [injection, ...later]: readonly Injection[]): void {
    const { checked } = this;
    const walk = new Walk(checked.rig);
    for (this.stepsBegun = step; walk.next(); this.stepsBegun = step) {
      if (!this.admits(injection, walk)) continue;
      const position = checked.save();
      this.placed.push({ interrupt: injection.interrupt, before: walk.boundary() });
      checked.raise(injection.interrupt);
      if (later.length > 0) this.place(step, later);
      else this.finishPlacement(step);
      this.placed.pop();
      checked.restore(position);
    }
  }

  private finishPlacement(step: number): void {
    const { steps } = this.scenario;
    const interrupts = this.placed.map(({ interrupt }: Injection): Interrupt => interrupt);
    this.expectation ??= this.checked.possible.expect(steps[step - 1], interrupts);
    this.injections += 1;
    this.lastPlaced = [...this.placed];
    this.trace.length = step - 1;
    this.note(this.checked.finish(this.expectation));
    this.playUpTo(steps.length);
  }

  private playUpTo(count: number): void {
    while (this.stepsBegun < count) this.note(this.checked.play(this.scenario.steps[this.stepsBegun++]));
  }

  private note(outcome: Outcome): void {
    this.trace.push(observationOf(this.scenario.steps[this.stepsBegun - 1], outcome));
  }

  private played(injections: readonly Injection[], verdict: Pick<RaceRun, 'failure'>): Played {
    const { system, environment, steps, race } = this.scenario;
    const made = race !== undefined && injections.length > 0 && { race: { step: race.step, injections } };
    const trace = this.trace.slice(0, verdict.failure?.step);
    const run = { system, ...(environment && { environment }), steps, ...made, trace, booted: this.booted, ...verdict };
    return { run, injections: this.injections };
  }
}

/** Of several signals and line changes, an observation has room for the step's own signal and its exchange's last level. */
function observationOf(step: Step, { running, returns, signs, lines }: Outcome): Observation {
  const own = 'exchange' in step ? step.exchange : undefined;
  const line = lines.findLast(({ exchange }: Outcome['lines'][number]) => exchange === own)?.line;
  return { running, returns, ...(step.op === 'IT$SIGN' && { sign: signs[0]?.status }), ...(line && { line }) };
}
