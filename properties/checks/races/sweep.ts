// The search for races. It draws one scenario after another, and has each of their steps raced. Most are small and
// random; every few is of a system at its carries, and now and then one is of a crowd.

import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import { inEnvironment, type Scenario, type Step, tickStep, ticksIn } from '../../../model/vocabulary/index.js';
import { drawEnvironment } from '../../harness/generation/environments.js';
import { type Random, seededRandom } from '../../harness/generation/random.js';
import { ScenarioBuilder } from '../../harness/generation/scenario-builder.js';
import { RETURNING_TASKS, raceBootAndExit } from './boot-and-exit.js';
import { drawCarries } from './carries.js';
import { CheckedNucleus, failureOf } from './checked-nucleus.js';
import { drawCrowd } from './crowds.js';
import { Injector } from './injector.js';
import type { RaceFailure } from './result.js';
import { drawProfile, drawScenario, type RaceScenario } from './scenarios.js';
import { type RacerSettings, StepRacer } from './step-racer.js';
import { Tally } from './tally.js';

export interface Found {
  readonly scenario: Scenario;
  readonly failure: RaceFailure;
}

export interface SweepOptions {
  readonly seed: number;
  /** The sweep ends with the scenario in which it reaches this many. */
  readonly injections: number;
  /** Its place among the sweeps of one search, so that each begins with other crowds. */
  readonly number?: number;
}

interface SweepSettings extends RacerSettings {
  /** The quota goes up by one after so many scenarios. */
  readonly scenariosPerQuota: number;
  readonly scenariosPerCarry: number;
  readonly scenariosPerCrowd: number;
}

export const THOROUGH: SweepSettings = {
  everywhere: true,
  scenariosPerQuota: 90,
  scenariosPerCarry: 3,
  scenariosPerCrowd: 20,
  chances: { pair: 1, triple: 0.2, burstInCall: 0.002, longRoutine: 0.05 },
};
export const SHORT: SweepSettings = {
  everywhere: false,
  scenariosPerQuota: 30,
  scenariosPerCarry: 7,
  scenariosPerCrowd: 40,
  chances: { pair: 0.5, triple: 0.03, burstInCall: 0, longRoutine: 0.01 },
};

/** About how many crowds a sweep of the full search has. */
const CROWDS_PER_SWEEP: number = 4;

export class Sweep {
  readonly tally: Tally = new Tally();
  /** Scenarios are drawn from their own random numbers, so that they are the same for every nucleus. */
  private readonly scenarioDice: Random;
  private readonly random: Random;
  private readonly racer: StepRacer;

  constructor(
    private readonly nucleus: NucleusKernel,
    private readonly options: SweepOptions,
    private readonly settings: SweepSettings,
  ) {
    this.scenarioDice = seededRandom(options.seed);
    this.random = seededRandom(~options.seed);
    this.racer = new StepRacer(this.random, settings);
  }

  get done(): boolean {
    return this.tally.injections >= this.options.injections;
  }

  /** Races the steps of one more scenario, and after the first one the boot as well. */
  next(): Found | undefined {
    const number = ++this.tally.counts.scenarios;
    this.racer.quota.limit = Math.ceil(number / this.settings.scenariosPerQuota);
    const found = this.race(this.draw(number));
    if (found !== undefined || number > 1) return found;
    try {
      raceBootAndExit(this.nucleus, this.tally);
      return undefined;
    } catch (error) {
      return { scenario: { system: RETURNING_TASKS, steps: [] }, failure: failureOf(error, 0) };
    }
  }

  private draw(number: number): RaceScenario {
    const dice = this.scenarioDice;
    const { scenariosPerCarry, scenariosPerCrowd } = this.settings;
    const profile = drawProfile(dice);
    if (number % scenariosPerCrowd === scenariosPerCrowd >> 1) {
      const earlier = CROWDS_PER_SWEEP * (this.options.number ?? 0);
      return drawCrowd(dice, profile, earlier + Math.floor(number / scenariosPerCrowd));
    }
    return number % scenariosPerCarry === 0 ? drawCarries(dice, profile) : drawScenario(dice, profile);
  }

  private race(scenario: RaceScenario): Found | undefined {
    const { system, profile, setUp, alternatives, steps } = scenario;
    const { tally } = this;
    const environment = drawEnvironment(this.scenarioDice, system);
    let injector: Injector | undefined;
    const visit = (on: Injector, step: Step): void => {
      if (this.racer.visit(on, scenario, step)) tally.counts.states += 1;
    };
    try {
      const checked = new CheckedNucleus(inEnvironment(this.nucleus, environment).boot(system), system);
      injector = new Injector(checked, new ScenarioBuilder(this.random, profile, system), tally);
      for (const step of setUp) injector.playOnly(step);
      for (const step of alternatives) {
        visit(injector, step);
        injector.takeBack();
      }
      for (const step of steps.flatMap(lastTickApart)) visit(injector, step);
      tally.noteScenario(scenario, checked.rig);
      return undefined;
    } catch (error) {
      const failing = { ...(injector?.scenario() ?? { system, steps: [] }), ...(environment && { environment }) };
      return { scenario: failing, failure: failureOf(error, failing.steps.length) };
    }
  }
}

/** The last tick of a long step is the one that reaches a deadline, and only a single tick can be raced. */
function lastTickApart(step: Step): Step[] {
  return ticksIn(step) > 1 ? [tickStep(ticksIn(step) - 1), tickStep(1)] : [step];
}
