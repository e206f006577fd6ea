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
  signalling,
  signalsOf,
  tickStep,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { namesOf } from '../../../model/vocabulary/names.js';
import { spans, without } from '../../harness/generation/spans.js';
import type { ScenarioTest } from '../../harness/lockstep/scenario-test.js';
import { shrink } from '../../harness/shrinking/shrink.js';
import { siblingsOf } from '../../harness/shrinking/steps.js';
import { explainRace } from './explain.js';
import { playRace } from './play.js';
import type { RaceCounterexample, RaceFailure, RaceRun } from './result.js';
import type { Found } from './sweep.js';
import type { Walk } from './walk.js';

type FailedRun = RaceRun & { readonly failure: RaceFailure };

/** A simpler system may get to the line at an earlier turn of a loop. */
const EARLY_PASSES: number = 4;
/** The shrinker's random search gets this share of its usual effort, as a candidate costs many runs here. */
const EFFORT: number = 0.02;
/** In a system with more tasks or exchanges than this, runs are too slow to try every step, boundary and exchange. */
const LARGE: number = 20;
const STEPS_TRIED_IF_LARGE: number = 2;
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
    next = best.race && firstFailing(nucleus, best, simplerRaces(best.race, best));
  }
  return { ...explainRace(best), ...best, steps: best.steps.slice(0, best.failure.step), shrunkFrom };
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
function* racesLike({ race, steps, system }: RaceRun, candidate: Scenario): Generator<Race | undefined> {
  yield undefined;
  if (race === undefined) return;
  const raced = steps[race.step - 1];
  const ops: readonly Step['op'][] = [raced.op, ...siblingsOf(raced)];
  const isLike = (step: number): boolean =>
    ops.includes(candidate.steps[step].op) && ticksIn(candidate.steps[step]) <= 1;
  const like = [...candidate.steps.keys()].filter(isLike).reverse();
  for (const index of isLarge(candidate.system) ? like.slice(0, STEPS_TRIED_IF_LARGE) : like) {
    for (const injections of onEachExchange(race.injections, system, candidate.system))
      yield { step: index + 1, injections };
  }
}

function isLarge({ tasks, exchanges }: System): boolean {
  return Math.max(tasks.length, exchanges.length) > LARGE;
}

function* onEachExchange([first, ...rest]: readonly Injection[], from: System, to: System): Generator<Injection[]> {
  if (first === undefined) return yield [];
  const { interrupt: old } = first;
  for (const interrupt of old.op === 'tick' ? [old] : signalsLike(signalsOf(old), from, to).map(signalling)) {
    for (const others of onEachExchange(rest, from, to)) yield [{ ...first, interrupt }, ...others];
  }
}

/**
 * Shrinking drops and renames exchanges. So a single signal is tried on all of them, and several are tried on those
 * that are left, and on the first ones in the same order.
 */
function signalsLike(signals: readonly string[], from: System, to: System): (readonly string[])[] {
  const names = namesOf(to, 'exchange');
  if (signals.length === 1 && !isLarge(to)) return names.map((name: string) => [name]);
  const used = namesOf(from, 'exchange').filter((name: string) => signals.includes(name));
  const left = signals.filter((name: string) => names.includes(name));
  const renamed = signals.flatMap((name: string) => names[used.indexOf(name)] ?? []);
  return (`${left}` === `${renamed}` ? [left] : [left, renamed]).filter(({ length }) => length > 0);
}

/** Gives fewer interrupts or signals, or the same one in an earlier step. One that remains may land anywhere. */
function* simplerRaces({ step, injections }: Race, { system, steps }: Scenario): Generator<Race> {
  for (const [index, injection] of injections.entries()) {
    const signals = signalsOf(injection.interrupt);
    for (const span of spans(signals.length)) {
      const fewer = without(signals, span);
      if (fewer.length > 0)
        yield { step, injections: injections.with(index, { ...injection, interrupt: signalling(fewer) }) };
    }
  }
  const interrupts = injections.map(({ interrupt }: Injection) => interrupt);
  const [first] = interrupts;
  if (interrupts.length > 1) {
    for (const interrupt of isLarge(system) ? [] : interrupts) yield { step, injections: [{ interrupt }] };
    if (!isLarge(system) && interrupts.every(({ op }: Interrupt) => op === 'tick')) {
      yield { step, injections: [{ interrupt: { op: 'tick', times: interrupts.length } }] };
    }
    for (const index of injections.keys()) yield { step, injections: injections.toSpliced(index, 1) };
    return;
  }
  for (const times of SMALLER_BURSTS.filter((count: number) => count < ticksIn(first))) {
    yield { step, injections: [{ ...injections[0], interrupt: tickStep(times) as Interrupt }] };
  }
  if (ticksIn(first) > FEW_TICKS || isLarge(system)) return;
  for (let earlier = 1; earlier < step; earlier++) {
    if (ticksIn(steps[earlier - 1]) <= 1) yield { step: earlier, injections: [{ interrupt: first }] };
  }
}
