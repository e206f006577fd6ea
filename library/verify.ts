// The search for a fault, and the shrinking of one that the user has already.

import {
  areTermesRules,
  firstBarred,
  InputError,
  type Rules,
  type Scenario,
  type Step,
} from '../model/vocabulary/index.js';
import { type RulesScope, scopeUnder } from '../properties/checks/rules/scope.js';
import { underRules, verifyWithChoices } from '../properties/checks/rules/verify.js';
import type { VerifyResult as SearchResult } from '../properties/checks/verify/result.js';
import type { KernelsUnderTest } from '../properties/checks/verify/subject.js';
import { verifySubject } from '../properties/checks/verify/verify.js';
import { applyRules, parseRules } from '../properties/harness/formats/index.js';
import { keep, readKept } from '../properties/harness/formats/kept.js';
import type { Counterexample } from '../properties/harness/lockstep/result.js';
import {
  listProperties,
  type NamedProperty,
  type UserProperties,
  withProperties,
} from '../properties/harness/lockstep/user-properties.js';
import { formatCounterexample } from '../reports/text/failure.js';
import { counted } from '../reports/text/numbers.js';
import { type Candidate, open, resolveCandidate } from './kernels.js';
import {
  callsOf,
  checkKeys,
  checkSeconds,
  checkWhole,
  loadSystem,
  SCOPE,
  type ScenarioSource,
  type Scope,
  type SystemSource,
} from './options.js';
import { loadSteps } from './replay.js';

/** Here `rules` may also be `auto`, to find them by probes. */
export interface VerifyOptions extends Scope, UserProperties {
  /** Random if absent. */
  readonly seed?: number;
  /** 10,000 if absent, or no limit if `seconds` is given. */
  readonly runs?: number;
  /** Bounds the search; shrinking comes on top. */
  readonly seconds?: number;
  /** Random systems if absent. */
  readonly system?: SystemSource;
  /** A folder where counterexamples are saved, and from which they are run first next time. */
  readonly keepIn?: string;
  /** After a fault, goes on for different ones, and gives them all in `counterexamples`. */
  readonly keepGoing?: boolean;
}

export interface VerifyResult extends SearchResult {
  /** If `sometimes` was given, those that no state had. With any, `ok` is false even without a counterexample. */
  readonly unreached?: readonly string[];
}

/**
 * Compares the kernel with the model on random scenarios. `ok` means that none of them showed a difference, which is
 * evidence and not proof. It is false too if `coverage.undecided` counts scenarios that got no verdict. A kernel in this
 * process that never returns cannot be stopped; run it as an adapter.
 */
export async function verifyKernel(kernel: Candidate, options: VerifyOptions = {}): Promise<VerifyResult> {
  checkKeys(options, ['seed', 'runs', 'seconds', ...SCOPE, 'system', 'keepGoing', 'keepIn', 'always', 'sometimes']);
  const { seed, runs, seconds, rules, keepGoing, keepIn } = options;
  checkWhole('seed', seed, 0, 2 ** 32 - 1);
  // A run of no scenarios would pass whatever the kernel does.
  checkWhole('runs', runs, 1);
  checkSeconds(seconds);
  const given = options.system && loadSystem(options.system).system;
  const chosen = typeof rules === 'string' || rules === undefined ? rules : parseRules(rules);
  const permitted = callsOf(options);
  const properties = listProperties(options);
  const kept = keepIn === undefined ? [] : readKept(keepIn);
  const candidate = resolveCandidate(kernel);
  const subject = await open(candidate);
  try {
    const { learned, ...scope }: Partial<RulesScope> =
      chosen === undefined ? { calls: permitted } : await scopeUnder(chosen, candidate, permitted);
    const system = given ? (scope.rules ? applyRules(given, scope.rules) : given) : undefined;
    const hits = new Map<string, number>();
    const found = await verifyWithChoices(subject, learned, (suspects: readonly Scenario[], revised?: Rules) => {
      hits.clear();
      const limits = underRules({ seed, runs, seconds, ...scope, system, kept, suspects, keepGoing }, revised);
      return verifySubject(holdingTo(subject, properties, hits), limits);
    });
    const result = withVerdicts({ ...found, ok: found.ok && !found.coverage.undecided }, options, hits);
    const { counterexample } = result;
    if (counterexample === undefined || keepIn === undefined || counterexample.file) return result;
    const saved = (result.counterexamples ?? [counterexample]).map((each) => ({ file: keep(keepIn, each), ...each }));
    return { ...result, counterexample: saved[0], ...(result.counterexamples && { counterexamples: saved }) };
  } finally {
    await subject.close();
  }
}

/** As `verifyKernel`, but it rejects unless the result is `ok`. A counterexample is the error's message and `cause`. */
export async function assertKernel(kernel: Candidate, options: VerifyOptions = {}): Promise<VerifyResult> {
  const result = await verifyKernel(kernel, options);
  const { ok, counterexample, seed, runs, coverage, unreached = [] } = result;
  if (ok) return result;
  if (counterexample !== undefined) {
    const message = `A fault was found (seed ${seed}).\n\n${formatCounterexample(counterexample)}`;
    throw new Error(message, { cause: counterexample });
  }
  if (coverage.undecided) {
    const share = `${coverage.undecided} of ${counted(runs, 'scenario')} (seed ${seed})`;
    throw new Error(`No verdict was reached on ${share}, as the rules allowed too many states.`);
  }
  const names = unreached.map((name: string) => `"${name}"`).join(', ');
  throw new Error(`Never reached in ${counted(runs, 'scenario')} (seed ${seed}): ${names}.`);
}

export type ShrinkOptions = Pick<VerifyOptions, 'only' | 'except' | 'always'>;

/** The smallest scenario found that fails as this one does, or undefined if the kernel passes this one. */
export async function shrink(
  scenario: ScenarioSource,
  kernel: Candidate,
  options: ShrinkOptions = {},
): Promise<Counterexample | undefined> {
  checkKeys(options, ['only', 'except', 'always']);
  const { trace: _, ...given } = loadSteps(scenario);
  const calls = callsOf(options);
  const barred = firstBarred(given.steps, calls);
  if (barred) throw new InputError(`the scenario calls ${barred.op}, which is left out`, 'Change only or except.');
  const properties = listProperties(options);
  const candidate = resolveCandidate(kernel);
  const subject = await open(candidate);
  try {
    const { rules } = given.system;
    // Shrinking tries other calls too, so the kernel is asked which it lacks.
    const scope = rules && !areTermesRules(rules) ? await scopeUnder(rules, candidate, calls) : { calls };
    const made = given.steps.flatMap(({ op }: Step) => (op === 'tick' ? [] : [op]));
    const usable = scope.calls && [...new Set([...scope.calls, ...made])];
    const limits = { seed: 0, runs: 0, rules, calls: usable, kept: [given] };
    return (await verifySubject(holdingTo(subject, properties, new Map()), limits)).counterexample;
  } finally {
    await subject.close();
  }
}

function holdingTo(
  subject: KernelsUnderTest,
  properties: readonly NamedProperty[],
  hits: Map<string, number>,
): KernelsUnderTest {
  if (properties.length === 0) return subject;
  const under = (rules: Rules): KernelsUnderTest => holdingTo(subject.under(rules), properties, hits);
  return { ...subject, test: withProperties(subject.test, properties, hits), under };
}

/** Lists the user's properties among ours. */
function withVerdicts(
  result: SearchResult,
  { always = {}, sometimes }: UserProperties,
  hits: ReadonlyMap<string, number>,
): VerifyResult {
  const invariants = [...result.invariants, ...Object.keys(always)];
  if (sometimes === undefined) return { ...result, invariants };
  const names = Object.keys(sometimes);
  const counts = Object.fromEntries(names.map((name: string) => [name, hits.get(name) ?? 0]));
  const unreached = names.filter((name: string) => !hits.has(name));
  const coverage = { ...result.coverage, sometimes: { ...result.coverage.sometimes, ...counts } };
  return { ...result, ok: result.ok && unreached.length === 0, invariants, coverage, unreached };
}
