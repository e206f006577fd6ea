// Shrinks a race with the shrinker for scenarios. That one knows steps only, so each candidate is searched for a step
// that fails when the same interrupts come before the same lines. Then the interrupts are made fewer, and so on in turn.

import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import {
  type Injection,
  type Interrupt,
  type Race,
  type Scenario,
  type Step,
  type System,
  tickStep,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import type { ScenarioTest } from '../../harness/lockstep/scenario-test.js';
import { shrink } from '../../harness/shrinking/shrink.js';
import { siblingsOf } from '../../harness/shrinking/steps.js';
import { playRace } from './play.js';
import type { RaceCounterexample, RaceFailure, RaceRun } from './result.js';
import type { Found } from './sweep.js';
import type { Walk } from './walk.js';

type FailedRun = RaceRun & { readonly failure: RaceFailure };

/** A simpler system may get to the line at an earlier turn of a loop. */
const EARLY_PASSES: number = 4;
/** The shrinker's random search gets this share of its usual effort, as a candidate costs many runs here. */
const EFFORT: number = 0.02;
const FEW_TICKS: number = 3;
const SMALLER_BURSTS: readonly number[] = [1, 2, FEW_TICKS, 256, 257];

export async function shrinkRace(
  nucleus: NucleusKernel,
  found: Found,
  signal?: AbortSignal,
): Promise<RaceCounterexample> {
  const shrunkFrom = found.scenario.steps.length;
  let best = firstFailing(nucleus, found.scenario, [found.scenario.race]);
  if (best === undefined) return { ...found.scenario, trace: [], booted: '', failure: found.failure, shrunkFrom };
  for (let next: FailedRun | undefined = best; next !== undefined; ) {
    best = await withFewerSteps(nucleus, next, signal);
    next = best.race && firstFailing(nucleus, best, simplerRaces(best.race, best.steps));
  }
  return { ...best, steps: best.steps.slice(0, best.failure.step), shrunkFrom };
}

/** Gives the run of the first of these races that fails. */
function firstFailing(
  nucleus: NucleusKernel,
  scenario: Scenario,
  races: Iterable<Race | undefined>,
): FailedRun | undefined {
  for (const race of races) {
    const { run } = playRace(nucleus, { ...scenario, race }, sameLine);
    if (run.failure !== undefined) return run as FailedRun;
  }
  return undefined;
}

function sameLine({ before }: Injection, walk: Walk): boolean {
  if (before === undefined) return true;
  if (walk.instruction.line !== before.line || walk.instruction.file !== before.file) return false;
  const { pass } = walk.boundary();
  return pass <= EARLY_PASSES || pass === before.pass;
}

async function withFewerSteps(nucleus: NucleusKernel, start: FailedRun, signal?: AbortSignal): Promise<FailedRun> {
  const search = (candidate: Scenario): FailedRun | undefined =>
    firstFailing(nucleus, candidate, racesLike(start, candidate));
  const test: ScenarioTest = {
    window: 1,
    comparesStates: true,
    run: async (candidate: Scenario): Promise<RaceFailure | undefined> => search(candidate)?.failure,
  };
  const { scenario } = await shrink(test, { scenario: start, failure: start.failure }, { effort: EFFORT, signal });
  return search(scenario) ?? start;
}

/** Gives no race at first, and then a race on each step that is like the raced one, from the last step back. */
function* racesLike({ race, steps }: RaceRun, candidate: Scenario): Generator<Race | undefined> {
  yield undefined;
  if (race === undefined) return;
  const raced = steps[race.step - 1];
  const ops: readonly Step['op'][] = [raced.op, ...siblingsOf(raced)];
  for (let step = candidate.steps.length; step > 0; step--) {
    if (!ops.includes(candidate.steps[step - 1].op) || ticksIn(candidate.steps[step - 1]) > 1) continue;
    for (const injections of onEachExchange(race.injections, candidate.system)) yield { step, injections };
  }
}

/** Shrinking drops and renames exchanges, so each signal is tried on all of them. */
function* onEachExchange([first, ...rest]: readonly Injection[], system: System): Generator<Injection[]> {
  if (first === undefined) return yield [];
  const signals = system.exchanges.map(({ name }: { name: string }) => ({ op: 'IT$SIGN', exchange: name }) as const);
  for (const interrupt of first.interrupt.op === 'tick' ? [first.interrupt] : signals) {
    for (const others of onEachExchange(rest, system)) yield [{ ...first, interrupt }, ...others];
  }
}

/** Gives fewer interrupts, or the same one in an earlier step. A single interrupt that remains may land anywhere. */
function* simplerRaces({ step, injections }: Race, steps: readonly Step[]): Generator<Race> {
  const interrupts = injections.map(({ interrupt }: Injection) => interrupt);
  const [first] = interrupts;
  if (interrupts.length > 1) {
    for (const interrupt of interrupts) yield { step, injections: [{ interrupt }] };
    if (interrupts.every(({ op }: Interrupt) => op === 'tick')) {
      yield { step, injections: [{ interrupt: { op: 'tick', times: interrupts.length } }] };
    }
    for (const index of injections.keys()) yield { step, injections: injections.toSpliced(index, 1) };
    return;
  }
  for (const times of SMALLER_BURSTS.filter((count: number) => count < ticksIn(first))) {
    yield { step, injections: [{ ...injections[0], interrupt: tickStep(times) as Interrupt }] };
  }
  if (ticksIn(first) > FEW_TICKS) return;
  for (let earlier = 1; earlier < step; earlier++) {
    if (ticksIn(steps[earlier - 1]) <= 1) yield { step: earlier, injections: [{ interrupt: first }] };
  }
}
