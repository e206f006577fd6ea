// The search for races. It draws a scenario and plays each step once undisturbed, to see which instructions it runs.
// If one of those is short of its quota of some sort of interrupt, the step is played again many times from a snapshot:
// with one interrupt at each boundary in turn, and then with two or three.

import { RAM_START } from '../../../emulator/board/index.js';
import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import {
  type Interrupt,
  type Scenario,
  type Step,
  type System,
  tickStep,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { type Random, seededRandom } from '../../harness/generation/random.js';
import { ScenarioBuilder } from '../../harness/generation/scenario-builder.js';
import { RETURNING_TASKS, raceBootAndExit } from './boot-and-exit.js';
import { CheckedNucleus, failureOf } from './checked-nucleus.js';
import { type FixedInterrupt, Injector } from './injector.js';
import { type InterruptCase, interruptCases } from './interrupt-kinds.js';
import type { RaceFailure } from './result.js';
import { drawScenario } from './scenarios.js';
import { Tally } from './tally.js';
import { INTERRUPT_LENGTH } from './walk.js';

export interface Found {
  readonly scenario: Scenario;
  readonly failure: RaceFailure;
}

export interface SweepOptions {
  readonly seed: number;
  /** The sweep ends with the scenario in which it reaches this many. */
  readonly injections: number;
}

interface SweepSettings {
  /** Whether a chosen step is raced at every boundary, or only at those that are short of their quota. */
  readonly everywhere: boolean;
  /** The quota goes up by one after so many scenarios. */
  readonly scenariosPerQuota: number;
  /** The chance that a chosen step also gets each of these. */
  readonly chances: Readonly<Record<'pair' | 'triple' | 'burstInCall', number>>;
}

export const THOROUGH: SweepSettings = {
  everywhere: true,
  scenariosPerQuota: 60,
  chances: { pair: 1, triple: 0.2, burstInCall: 0.002 },
};
export const SHORT: SweepSettings = {
  everywhere: false,
  scenariosPerQuota: 25,
  chances: { pair: 0.5, triple: 0.03, burstInCall: 0 },
};

/** More ticks than a byte can count. One costs as much as a hundred other injections. */
const BURST: Interrupt = { op: 'tick', times: 258 };
const BOUNDARIES_PER_BURST: number = 8;
/** The last of several wake-ups is always tried at this many boundaries. After those, the first has often been applied. */
const QUEUED_BOUNDARIES: number = 3;

export class Sweep {
  readonly tally: Tally = new Tally();
  /** Scenarios are drawn from their own random numbers, so that they are the same for every nucleus. */
  private readonly scenarioDice: Random;
  private readonly random: Random;
  private readonly quota: InjectionQuota = new InjectionQuota();

  constructor(
    private readonly nucleus: NucleusKernel,
    private readonly options: SweepOptions,
    private readonly settings: SweepSettings,
  ) {
    this.scenarioDice = seededRandom(options.seed);
    this.random = seededRandom(~options.seed);
  }

  get done(): boolean {
    return this.tally.injections >= this.options.injections;
  }

  /** Races the steps of one more scenario, and after the first one the boot as well. */
  next(): Found | undefined {
    const found = this.raceScenario();
    if (found !== undefined || this.tally.scenarios > 1) return found;
    try {
      raceBootAndExit(this.nucleus, this.tally);
      return undefined;
    } catch (error) {
      return { scenario: { system: RETURNING_TASKS, steps: [] }, failure: failureOf(error, 0) };
    }
  }

  private raceScenario(): Found | undefined {
    const { system, steps, profile } = drawScenario(this.scenarioDice);
    this.quota.limit = Math.ceil(++this.tally.scenarios / this.settings.scenariosPerQuota);
    let injector: Injector | undefined;
    try {
      const checked = new CheckedNucleus(this.nucleus.boot(system), system);
      injector = new Injector(checked, new ScenarioBuilder(this.random, profile, system), this.tally);
      for (const step of steps.flatMap(lastTickApart)) this.visit(injector, system, step);
      this.tally.noteInterruptsOff(checked.rig);
      return undefined;
    } catch (error) {
      const scenario = injector?.scenario() ?? { system, steps: [] };
      return { scenario, failure: failureOf(error, scenario.steps.length) };
    }
  }

  private visit(injector: Injector, system: System, step: Step): void {
    const before = injector.checked.possible.state;
    const path = injector.play(step);
    const cases = interruptCases(system, step, [before, injector.checked.possible.state]);
    const short = cases.filter(({ label }: InterruptCase) => this.quota.isShort(label, path));
    if (short.length === 0) return;
    this.tally.states += 1;
    for (const one of short) this.raceSingly(injector, one);
    const { pair, triple, burstInCall } = this.settings.chances;
    if (this.random.chance(pair)) this.raceSeveral(injector, cases, 2, path.length);
    if (this.random.chance(triple)) this.raceSeveral(injector, cases, 3, path.length);
    this.raceWakeUps(injector, cases, path.length);
    // Inside a tick a burst has one serial order; inside a call it has hundreds.
    if (step.op === 'tick' ? this.quota.count('burst', 0) : this.random.chance(burstInCall)) this.raceBurst(injector);
  }

  private raceSingly(injector: Injector, { interrupt, label }: InterruptCase): void {
    injector.race([], interrupt, (address: number, open: boolean): boolean => {
      const wanted = this.quota.count(label, address);
      return this.settings.everywhere || (wanted && open);
    });
  }

  /** Raises `count` interrupts. All but the last land at random boundaries. */
  private raceSeveral(injector: Injector, cases: readonly InterruptCase[], count: number, length: number): void {
    const { random } = this;
    const odds = cases.map((one: InterruptCase) => [one.kind === 'signal' ? 1 : 4, one] as const);
    const picked = Array.from({ length: count }, (): InterruptCase => random.weighted(odds));
    const label = picked.map(({ kind }: InterruptCase) => kind).join();
    const fixed = picked.slice(0, -1).map(
      ({ interrupt }: InterruptCase, index: number): FixedInterrupt => ({
        interrupt,
        after: random.between(0, index === 0 ? length - 1 : INTERRUPT_LENGTH),
      }),
    );
    injector.race(
      fixed,
      picked[count - 1].interrupt,
      (address: number, open: boolean): boolean =>
        open && (this.settings.everywhere || this.quota.count(label, address)),
    );
  }

  /** Raises signals back to back so that their wake-ups queue. The last is also tried while the queue is emptied. */
  private raceWakeUps(injector: Injector, cases: readonly InterruptCase[], length: number): void {
    const [last, ...others] = this.random
      .shuffled(cases.filter(({ kind }: InterruptCase) => kind === 'wake-up'))
      .slice(0, 3);
    if (others.length === 0) return;
    const first = this.random.between(0, length - 1);
    const fixed = others.map(({ interrupt }: InterruptCase, index: number) => ({
      interrupt,
      after: index === 0 ? first : 0,
    }));
    let left = QUEUED_BOUNDARIES;
    const label = `${others.length} queued`;
    const wanted = (address: number, open: boolean): boolean =>
      open && (left-- > 0 || this.quota.count(label, address));
    injector.race(fixed, last.interrupt, wanted);
  }

  private raceBurst(injector: Injector): void {
    let passed = 0;
    injector.race([], BURST, (_: number, open: boolean): boolean => open && passed++ % BOUNDARIES_PER_BURST === 0);
  }
}

/** The last tick of a long step is the one that reaches a deadline, and only a single tick can be raced. */
function lastTickApart(step: Step): Step[] {
  return ticksIn(step) > 1 ? [tickStep(ticksIn(step) - 1), tickStep(1)] : [step];
}

/**
 * Most steps take a way through the nucleus that has been raced before. A quota for each instruction and each sort of
 * interrupt steers the injections to the instructions that have had the fewest.
 */
class InjectionQuota {
  /** How many injections of each sort an instruction should get. */
  limit: number = 1;
  private readonly counts: Map<string, Uint32Array> = new Map();

  /** Whether any of these addresses has had too few injections with this label. */
  isShort(label: string, path: readonly number[]): boolean {
    const counts = this.countsFor(label);
    return path.some((address: number) => counts[address] < this.limit);
  }

  /** Counts an injection, and tells whether it was within the quota. */
  count(label: string, address: number): boolean {
    return this.countsFor(label)[address]++ < this.limit;
  }

  private countsFor(label: string): Uint32Array {
    if (!this.counts.has(label)) this.counts.set(label, new Uint32Array(RAM_START));
    return this.counts.get(label) as Uint32Array;
  }
}
