// One verification from start to end: kept failures first, then the search, then shrinking.

import { randomInt } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import {
  CALLS,
  type CallName,
  differingRules,
  firstBarred,
  InputError,
  isInterruptSend,
  type ObjectArgument,
  rulesOf,
  type Scenario,
} from '../../../model/vocabulary/index.js';
import { KINDS, namesOf } from '../../../model/vocabulary/names.js';
import { callsUnder } from '../../harness/generation/domain.js';
import { type GenerationLimits, settledLimits } from '../../harness/generation/scenarios.js';
import type { Failing } from '../../harness/shrinking/shrink.js';
import { invariantNames } from '../../invariants/index.js';
import { failingAtExit } from './adapter-exit.js';
import { type Plan, scenariosOf } from './batch.js';
import { runCampaign } from './campaign/campaign.js';
import { ThreadWorkers } from './campaign/thread-workers.js';
import { counterexampleOf, shrunkFailure } from './counterexample.js';
import { furtherFaults } from './further-faults.js';
import { wrongTrace } from './kept-traces.js';
import { type Limits, noProgress, type Progress } from './progress.js';
import { rulesWithin } from './reach.js';
import type { VerifyResult } from './result.js';
import { type KernelsUnderTest, responsive } from './subject.js';

/** Enough to reach every transition of the model and every rare situation. */
export const DEFAULT_RUNS: number = 10_000;

export interface VerifyOptions extends GenerationLimits, Limits {
  /** Random if absent. */
  readonly seed?: number;
  /** Earlier failures, run before the search if they lie within its rules, calls and system. */
  readonly kept?: readonly Scenario[];
  /** Probes that showed a fault. They are run next, unless a system is given. */
  readonly suspects?: readonly Scenario[];
  /** The number of the search's first run, if it is a shard. */
  readonly first?: number;
  /** After a fault, the search goes on in this thread for different ones, within the same limits. */
  readonly keepGoing?: boolean;
  /** How hard the shrinker tries; see `ShrinkOptions`. */
  readonly effort?: number;
  /** Runs the campaign, if it is to have more than this thread, or checkpoints. */
  readonly search?: (subject: KernelsUnderTest, plan: Plan, limits: Limits) => Promise<Progress>;
  readonly onFailure?: (failing: Failing) => void;
}

export async function verifySubject(kernels: KernelsUnderTest, options: VerifyOptions = {}): Promise<VerifyResult> {
  const { rules } = settledLimits(options);
  const subject = kernels.under(rulesWithin(options));
  refuseVacuous(options);
  const began = performance.now();
  const { calls, interrupts, system, seconds, signal, effort, suspects = [], seed = randomInt(2 ** 32) } = options;
  const runs = options.runs ?? (seconds === undefined ? DEFAULT_RUNS : undefined);
  const kept = (options.kept ?? []).filter((scenario: Scenario) => liesWithin(scenario, options));

  const probes = system ? [] : suspects;
  const keptFailure = await firstFailing(subject, [...kept, ...probes]);
  const misstated = keptFailure ? undefined : wrongTrace(subject.kernels[0], options.kept ?? []);
  const plan = { seed, calls, system, ...(rules && { rules }), ...(interrupts === false && { interrupts }) };
  const progress: Progress =
    keptFailure || misstated
      ? { ...noProgress(subject, plan), failing: keptFailure }
      : await (options.search ?? searchInThisThread)(subject, plan, { runs, seconds, signal });
  const failing = progress.failing ?? (misstated ? undefined : await failingAtExit(subject));
  const { first = 0 } = options;
  function* tried(searched: number): Generator<Scenario> {
    yield* [...kept, ...probes];
    yield* scenariosOf(subject, plan, { first, end: first + searched });
  }
  const secondsLeft = seconds && seconds - (performance.now() - began) / 1000;
  if (failing) options.onFailure?.(failing);
  const shrinking = { calls, keepSystem: system !== undefined, effort, signal };
  const shrunk = failing && (await shrunkFailure(subject, failing, tried(progress.runs), shrinking));
  const counterexample = failing && shrunk ? counterexampleOf(subject, failing, shrunk) : misstated;
  const further =
    options.keepGoing && shrunk?.standsAlone
      ? await furtherFaults(subject, shrunk.diagnosis, tried(runs ?? Number.POSITIVE_INFINITY), {
          ...shrinking,
          seconds: secondsLeft,
          onFailure: options.onFailure,
        })
      : undefined;
  return {
    formatVersion: 1,
    ok: counterexample === undefined,
    seed,
    runs: progress.runs,
    steps: progress.steps,
    seconds: Math.round(performance.now() - began) / 1000,
    kernels: subject.names,
    ...(rules && { rules }),
    bounds: { runs, seconds, calls: rules ? callsUnder(rules, calls) : calls, interrupts: plan.interrupts, system },
    stoppedBy: counterexample ? 'fault' : reasonToStop(progress, { runs, seconds, signal }),
    invariants: subject.test.comparesStates ? invariantNames(rules) : [],
    kept: kept.findIndex((scenario: Scenario) => scenario === keptFailure?.scenario) + 1 || kept.length,
    coverage: progress.coverage,
    growth: progress.growth,
    ...(counterexample && { counterexample }),
    ...(options.keepGoing && {
      counterexamples: counterexample ? [counterexample, ...(further?.counterexamples ?? [])] : [],
    }),
    ...(further && { keptGoing: { runs: further.runs, stoppedBy: further.stoppedBy } }),
  };
}

/** A campaign with one worker. It starts no thread, so it needs no description of the kernels to give to one. */
function searchInThisThread(subject: KernelsUnderTest, plan: Plan, limits: Limits): Promise<Progress> {
  const workers = new ThreadWorkers(responsive(subject), {}, 1);
  return runCampaign(workers, plan, { ...limits, progress: noProgress(subject, plan) });
}

/** If no chosen call exists under the rules and has an object to work on, every scenario is ticks alone, and any kernel would pass. */
export function refuseVacuous(limits: GenerationLimits): void {
  const { calls: chosen = [], system } = limits;
  if (chosen.length === 0) return;
  const calls = callsUnder(rulesWithin(limits), chosen);
  if (calls.length === 0) {
    throw new InputError(
      "of the chosen calls only the Interrupt Manager's are left, and those exist under TERMES's rules alone",
      'Choose other calls, or tick for ticks alone.',
    );
  }
  if (system === undefined) return;
  const lacking = KINDS.filter((kind: ObjectArgument) => namesOf(system, kind).length === 0);
  const canBeMade = (call: CallName): boolean =>
    CALLS[call].args.every((name: string) => !lacking.includes(name as ObjectArgument));
  if (calls.some(canBeMade)) return;
  throw new InputError(
    'the system has no object for any of the chosen calls',
    'Add one to the system, or choose other calls.',
  );
}

export function liesWithin(scenario: Scenario, limits: GenerationLimits): boolean {
  const { calls, system } = limits;
  if (differingRules(rulesOf(scenario.system), rulesWithin(limits)).length > 0) return false;
  if (system !== undefined && !isDeepStrictEqual(system, scenario.system)) return false;
  if (limits.interrupts === false && scenario.steps.some(isInterruptSend)) return false;
  return firstBarred(scenario.steps, calls) === undefined;
}

async function firstFailing({ test }: KernelsUnderTest, kept: readonly Scenario[]): Promise<Failing | undefined> {
  for (const scenario of kept) {
    const failure = await test.run(scenario, { onUndecided: refuse });
    if (failure !== undefined) return { scenario, failure };
  }
  return undefined;
}

/** A scenario that was asked about by name must not pass for want of a verdict. */
function refuse(error: Error): never {
  throw error;
}

function reasonToStop({ runs }: Progress, limits: Limits): VerifyResult['stoppedBy'] {
  if (limits.signal?.aborted) return 'interrupt';
  return runs === limits.runs || limits.seconds === undefined ? 'runs' : 'time';
}
