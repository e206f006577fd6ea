// The search for races: which steps of which scenarios get which interrupts.

import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import { type Interrupt, type Scenario, type Step, type System, ticksIn } from '../../../model/vocabulary/index.js';
import { type Dice, seededDice } from '../../harness/generation/random.js';
import { Scene } from '../../harness/generation/scenario-builder.js';
import { failureOf } from '../../harness/linearizability/mismatches.js';
import { tickStep } from '../../harness/shrinking/edit.js';
import { QUITTERS, raceLifetime } from './boot-and-exit.js';
import { Referee } from './checked-nucleus.js';
import { Ledger } from './injection-quota.js';
import { Injector, type Opener } from './injector.js';
import { type Stake, stakesOf } from './interrupt-kinds.js';
import type { RaceFailure } from './result.js';
import { stageScene } from './scenarios.js';
import { Tally } from './tally.js';
import { INTERRUPT_LENGTH } from './walk.js';

export interface Found {
  readonly scenario: Scenario;
  readonly failure: RaceFailure;
}

export interface SweepOptions {
  readonly seed: number;
  /** The sweep ends with the scenario in which it reaches so many. */
  readonly injections: number;
}

interface Pace {
  /** Whether a chosen step is raced at every boundary, or only at those that the ledger asks for. */
  readonly everywhere: boolean;
  /** The ledger's quota goes up by one after so many. */
  readonly scenariosPerQuota: number;
  /** How often a chosen step also gets these. */
  readonly chances: Readonly<Record<'pair' | 'triple' | 'burstInCall', number>>;
}

export const THOROUGH: Pace = {
  everywhere: true,
  scenariosPerQuota: 60,
  chances: { pair: 1, triple: 0.2, burstInCall: 0.002 },
};
export const SHORT: Pace = {
  everywhere: false,
  scenariosPerQuota: 25,
  chances: { pair: 0.5, triple: 0.03, burstInCall: 0 },
};

const SHORT_INJECTIONS: number = 20_000;
/** More ticks than a byte can count. One costs as much as a hundred other injections. */
const BURST: Interrupt = { op: 'tick', times: 258 };
const BOUNDARIES_PER_BURST: number = 8;
/** Any later, the first wake-up has often been applied. */
const QUEUED_BOUNDARIES: number = 3;

/** Stops at the first failure, which may be one that needs no interrupt. */
export function shortSweep(
  nucleus: NucleusKernel,
  { seed = 1, injections: least = SHORT_INJECTIONS }: Partial<SweepOptions> = {},
): { injections: number; maxInterruptsOff: number; found?: Found } {
  const sweep = new Sweep(nucleus, { seed, injections: least }, SHORT);
  let found: Found | undefined;
  while (found === undefined && !sweep.done) found = sweep.next();
  const { injections, maxInterruptsOff } = sweep.tally;
  return { injections, maxInterruptsOff, found };
}

export class Sweep {
  readonly tally: Tally = new Tally();
  /** Scenarios have dice of their own, so that they are the same for every nucleus. */
  private readonly stageDice: Dice;
  private readonly dice: Dice;
  private readonly ledger: Ledger = new Ledger();

  constructor(
    private readonly nucleus: NucleusKernel,
    private readonly options: SweepOptions,
    private readonly pace: Pace,
  ) {
    this.stageDice = seededDice(options.seed);
    this.dice = seededDice(~options.seed);
  }

  get done(): boolean {
    return this.tally.injections >= this.options.injections;
  }

  /** Races the steps of one more scenario. */
  next(): Found | undefined {
    return this.raceScenario() ?? (this.tally.scenarios === 1 ? this.raceLifetime() : undefined);
  }

  private raceLifetime(): Found | undefined {
    try {
      raceLifetime(this.nucleus, this.tally);
      return undefined;
    } catch (error) {
      return { scenario: { system: QUITTERS, steps: [] }, failure: failureOf(error, 0) };
    }
  }

  private raceScenario(): Found | undefined {
    const { system, steps, profile } = stageScene(this.stageDice);
    this.ledger.quota = Math.ceil(++this.tally.scenarios / this.pace.scenariosPerQuota);
    let injector: Injector | undefined;
    try {
      const referee = new Referee(this.nucleus.boot(system), system);
      injector = new Injector(referee, new Scene(this.dice, profile, system), this.tally);
      for (const step of steps.flatMap(lastTickApart)) this.visit(injector, system, step);
      this.tally.noteInterruptsOff(referee.rig);
      return undefined;
    } catch (error) {
      const scenario = injector?.scenario() ?? { system, steps: [] };
      return { scenario, failure: failureOf(error, scenario.steps.length) };
    }
  }

  private visit(injector: Injector, system: System, step: Step): void {
    const before = injector.referee.belief.state;
    const path = injector.play(step);
    const stakes = stakesOf(system, step, [before, injector.referee.belief.state]);
    const owed = stakes.filter(({ label }: Stake) => this.ledger.owes(label, path));
    if (owed.length === 0) return;
    this.tally.states += 1;
    for (const stake of owed) this.raceSingly(injector, stake);
    const { pair, triple, burstInCall } = this.pace.chances;
    if (this.dice.chance(pair)) this.raceSeveral(injector, stakes, 2, path.length);
    if (this.dice.chance(triple)) this.raceSeveral(injector, stakes, 3, path.length);
    this.raceWakeUps(injector, stakes, path.length);
    // Inside a tick a burst has one serial order; inside a call it has hundreds.
    if (step.op === 'tick' ? this.ledger.book('burst', 0) : this.dice.chance(burstInCall)) this.raceBurst(injector);
  }

  private raceSingly(injector: Injector, { interrupt, label }: Stake): void {
    injector.race([], interrupt, (address: number, open: boolean): boolean => {
      const owed = this.ledger.book(label, address);
      return this.pace.everywhere || (owed && open);
    });
  }

  /** All but the last land at random. */
  private raceSeveral(injector: Injector, stakes: readonly Stake[], count: number, length: number): void {
    const { dice } = this;
    const odds = stakes.map((stake: Stake) => [stake.kind === 'signal' ? 1 : 4, stake] as const);
    const picked = Array.from({ length: count }, (): Stake => dice.weighted(odds));
    const label = picked.map(({ kind }: Stake) => kind).join();
    const openers = picked.slice(0, -1).map(
      ({ interrupt }: Stake, index: number): Opener => ({
        interrupt,
        after: dice.between(0, index === 0 ? length - 1 : INTERRUPT_LENGTH),
      }),
    );
    injector.race(
      openers,
      picked[count - 1].interrupt,
      (address: number, open: boolean): boolean => open && (this.pace.everywhere || this.ledger.book(label, address)),
    );
  }

  /** Signals that wake tasks, one hard upon the other, so that the wake-ups queue; the last also as they drain. */
  private raceWakeUps(injector: Injector, stakes: readonly Stake[], length: number): void {
    const [last, ...others] = this.dice.shuffled(stakes.filter(({ kind }: Stake) => kind === 'wake-up')).slice(0, 3);
    if (others.length === 0) return;
    const first = this.dice.between(0, length - 1);
    const openers = others.map(({ interrupt }: Stake, index: number) => ({
      interrupt,
      after: index === 0 ? first : 0,
    }));
    let left = QUEUED_BOUNDARIES;
    const label = `${others.length} queued`;
    const wanted = (address: number, open: boolean): boolean =>
      open && (left-- > 0 || this.ledger.book(label, address));
    injector.race(openers, last.interrupt, wanted);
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
