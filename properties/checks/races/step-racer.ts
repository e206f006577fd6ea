// Decides which interrupts a step meets, and where. The step has been played once undisturbed, to see which
// instructions it runs; it is then played again many times from a snapshot.

import {
  type Interrupt,
  isTaskCall,
  type Step,
  type System,
  signalling,
  signalsOf,
} from '../../../model/vocabulary/index.js';
import type { Random } from '../../harness/generation/random.js';
import type { Filter, FixedInterrupt, Injector } from './injector.js';
import { type InterruptCase, interruptCases, routineCases } from './interrupt-kinds.js';
import { InjectionQuota } from './quota.js';
import { sampleBoundaries } from './sampling.js';
import type { RaceScenario } from './scenarios.js';
import { INTERRUPT_LENGTH, type Walk } from './walk.js';

export interface RacerSettings {
  /** Whether a chosen step is raced at every open boundary, or only at those that are short of their quota. */
  readonly everywhere: boolean;
  /** The chance that a chosen step also gets each of these. */
  readonly chances: Readonly<Record<'pair' | 'triple' | 'burstInCall' | 'longRoutine', number>>;
}

/** A step that has been played, and what could interrupt it. */
interface Played {
  readonly injector: Injector;
  readonly system: System;
  readonly step: Step;
  /** The addresses of its instructions. */
  readonly path: readonly number[];
  /** Whether it is a call, and a tick could give the CPU to another task. */
  readonly contested: boolean;
  readonly cases: readonly InterruptCase[];
  readonly routines: readonly InterruptCase[];
}

const TICK: Interrupt = { op: 'tick' };
/** More ticks than a byte can count. One costs as much as a hundred other injections. */
const BURST: Interrupt = { op: 'tick', times: 258 };
const BOUNDARIES_PER_BURST: number = 8;
/** The last of several wake-ups is always tried at this many boundaries. After those, the first has often been applied. */
const QUEUED_BOUNDARIES: number = 3;
const BOUNDARIES_PER_DRAIN: number = 24;
const LONG_ROUTINES: readonly number[] = [5, 9, 9, 17, 17, 33];
/** How often a contested call that is not chosen still meets a tick wherever the lock is free. */
const UNLOCKED_CHANCE: number = 0.3;

export class StepRacer {
  readonly quota: InjectionQuota = new InjectionQuota();
  /** The instructions that small systems have run. */
  private readonly familiar: Set<number> = new Set();

  constructor(
    private readonly random: Random,
    private readonly settings: RacerSettings,
  ) {}

  /** Plays the next step and races it. Says whether it met any interrupt. */
  visit(injector: Injector, { kind, system }: RaceScenario, step: Step): boolean {
    const before = injector.checked.possible.state;
    const path = injector.play(step);
    if (path.length === 0) return false;
    const cases = interruptCases(system, step, [before, injector.checked.possible.state]);
    const contested = isTaskCall(step) && before.ready.some((chain: readonly string[]) => chain.length > 0);
    const played = { injector, system, step, path, contested, cases, routines: routineCases(this.random, step, cases) };
    if (kind === 'crowd') this.raceCrowd(played);
    else if (kind === 'carry') this.raceCarry(played);
    else return this.raceByQuota(played);
    return true;
  }

  private raceByQuota(played: Played): boolean {
    const { injector, step, path, cases, routines } = played;
    const { random, quota, settings } = this;
    const short = [...cases, ...routines].filter(({ label }: InterruptCase) => quota.isShort(label, path));
    if (short.length === 0) {
      // A value read too early does harm only in some states, so these few boundaries are tried in many.
      const tried = played.contested && random.chance(UNLOCKED_CHANCE);
      if (tried) injector.race([], TICK, ({ open, locked }: Walk): boolean => open && !locked);
      return tried;
    }
    for (const address of path) this.familiar.add(address);
    for (const { interrupt, label, kind } of short) {
      const everywhere = settings.everywhere && kind !== 'routine';
      // With interrupts off a request only waits for the next open boundary, so the quota is enough there.
      const wanted = ({ address, open }: Walk): boolean =>
        quota.count(label, address) ? open || everywhere : open && everywhere;
      injector.race([], interrupt, wanted);
    }
    if (short.every(({ kind }: InterruptCase) => kind === 'routine')) return true;
    const { pair, triple, burstInCall, longRoutine } = settings.chances;
    if (random.chance(pair)) this.raceSeveral(played, [...cases, ...routines], 2);
    if (random.chance(triple)) this.raceSeveral(played, cases, 3);
    this.raceWakeUps(played);
    if (random.chance(longRoutine)) this.raceLongRoutine(played);
    // Inside a tick a burst has one serial order; inside a call it has hundreds.
    if (step.op === 'tick' ? quota.count('burst', 0) : random.chance(burstInCall)) this.raceBurst(injector);
    if (step.op === 'tick' && settings.everywhere && quota.count('owed', 0)) this.raceTicksOwed(injector);
    return true;
  }

  /** The count of ticks that wait for the lock has a carry too. One more tick comes as that count begins to fall. */
  private raceTicksOwed(injector: Injector): void {
    const burst: Interrupt = { op: 'tick', times: this.random.pick([255, 256, 256, 257]) };
    let left = 2 * INTERRUPT_LENGTH;
    injector.race([{ interrupt: burst, after: 0 }], TICK, ({ open }: Walk): boolean => open && left-- > 0);
  }

  /** A tick can tear a value only where the lock is free, and a signal only on its own exchange, so those are all tried. */
  private raceCarry({ injector, step, cases, routines }: Played): void {
    for (const { interrupt, kind } of [...cases, ...routines]) {
      const own = 'exchange' in step && signalsOf(interrupt).includes(step.exchange);
      if (kind === 'signal' && !own) continue;
      const wanted = ({ address, open, locked }: Walk): boolean =>
        open && (this.quota.count(`${kind} at a carry`, address) || (kind === 'tick' ? !locked : own));
      injector.race([], interrupt, wanted);
    }
  }

  private raceCrowd({ injector, cases, routines }: Played): void {
    const { random } = this;
    const places = injector.survey();
    if (places.length === 0) return;
    const sampled = (most?: number): Filter => {
      const all = sampleBoundaries(random, places, (address: number) => this.familiar.has(address));
      const chosen = new Set(random.shuffled([...all]).slice(0, most));
      return ({ index }: Walk): boolean => chosen.has(index);
    };
    const wakeUps = random.shuffled(cases.filter(({ kind }: InterruptCase) => kind === 'wake-up'));
    const signal = (routines.length > 0 && random.chance(0.3) ? routines : wakeUps).at(0) ?? random.pick(cases);
    injector.race([], TICK, sampled());
    injector.race([], signal.interrupt, sampled());
    const [first, second] = random.shuffled([TICK, signal.interrupt]);
    const at = random.between(0, INTERRUPT_LENGTH);
    injector.race([{ interrupt: first, after: random.pick(places).index }], second, ({ index }: Walk) => index === at);
    const awaited = wakeUps.flatMap(({ interrupt }: InterruptCase) => signalsOf(interrupt));
    if (awaited.length > 2 && random.chance(0.4)) this.raceDrain(injector, awaited, places[places.length - 1].index);
    if (awaited.length < LONG_ROUTINES[0] || random.chance(0.6)) return;
    injector.race([], signalling(awaited), sampled(5));
  }

  /** Two wake-ups come at the end of the step, and a third at a few boundaries while those are applied. */
  private raceDrain(injector: Injector, [third, ...others]: readonly string[], after: number): void {
    const offset = this.random.between(0, BOUNDARIES_PER_DRAIN - 1);
    const wanted = ({ index, open }: Walk): boolean =>
      open && index < 3 * INTERRUPT_LENGTH && index % BOUNDARIES_PER_DRAIN === offset;
    injector.race([{ interrupt: signalling(others.slice(0, 2)), after }], signalling([third]), wanted);
  }

  /** Raises `count` interrupts. All but the last land at random boundaries, and the last may come at once. */
  private raceSeveral({ injector, path }: Played, cases: readonly InterruptCase[], count: number): void {
    const { random } = this;
    const odds = cases.map(
      (one: InterruptCase) => [one.kind === 'signal' || one.kind === 'routine' ? 1 : 4, one] as const,
    );
    const picked = Array.from({ length: count }, (): InterruptCase => random.weighted(odds));
    const label = picked.map(({ kind }: InterruptCase) => kind).join();
    const fixed = picked.slice(0, -1).map(
      ({ interrupt }: InterruptCase, index: number): FixedInterrupt => ({
        interrupt,
        after: random.between(0, index === 0 ? path.length - 1 : INTERRUPT_LENGTH),
      }),
    );
    const wanted = ({ address, open, first }: Walk): boolean =>
      first || (open && (this.settings.everywhere || this.quota.count(label, address)));
    injector.race(fixed, picked[count - 1].interrupt, wanted);
  }

  /** Raises signals back to back so that their wake-ups queue. The last is also tried while the queue is emptied. */
  private raceWakeUps({ injector, cases, path }: Played): void {
    const [last, ...others] = this.random
      .shuffled(cases.filter(({ kind }: InterruptCase) => kind === 'wake-up'))
      .slice(0, 3);
    if (others.length === 0) return;
    const start = this.random.between(0, path.length - 1);
    const fixed = others.map(({ interrupt }: InterruptCase, index: number) => ({
      interrupt,
      after: index === 0 ? start : 0,
    }));
    let left = QUEUED_BOUNDARIES;
    const label = `${others.length} queued`;
    const wanted = ({ address, open, first }: Walk): boolean =>
      first || (open && (left-- > 0 || this.quota.count(label, address)));
    injector.race(fixed, last.interrupt, wanted);
  }

  /** One routine signals one exchange again and again, or all of them in any order. */
  private raceLongRoutine({ injector, system }: Played): void {
    const { random } = this;
    const among = random.chance(0.5) ? system.exchanges : [random.pick(system.exchanges)];
    const signals = Array.from({ length: random.pick(LONG_ROUTINES) }, (): string => random.pick(among).name);
    this.raceBurst(injector, signalling(signals));
  }

  private raceBurst(injector: Injector, burst: Interrupt = BURST): void {
    let passed = 0;
    injector.race([], burst, ({ open }: Walk): boolean => open && passed++ % BOUNDARIES_PER_BURST === 0);
  }
}
