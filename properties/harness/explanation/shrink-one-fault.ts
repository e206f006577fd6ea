// A kernel may have several faults, and the shrinker takes whichever fails sooner. So the changes that reproduce its
// result are tried on the failure that was found. If none reproduces that too, it is shrunk again, held to its own.

import type { Change } from '../../../model/changes/changeable.js';
import type { Scenario } from '../../../model/vocabulary/index.js';
import type { Failure } from '../lockstep/result.js';
import type { RunOptions, ScenarioTest } from '../lockstep/scenario-test.js';
import { type Failing, type ShrinkOptions, shrink } from '../shrinking/shrink.js';
import { changesGiving, type Diagnosis, diagnose } from './diagnose.js';
import { type Evidence, evidenceOf, fitOf, isDifference } from './evidence.js';
import { sentenceOf } from './sentence.js';
import { withTicksApart } from './ticks.js';

export interface Diagnosed extends Failing {
  readonly diagnosis: Diagnosis;
  /** The failure that was found, in a sentence, if this one may be of another fault. */
  readonly changedFrom?: string;
}

const MOST_CHANGES: number = 12;

/** The same test, but only the failures that are wanted count. */
export function narrowed(test: ScenarioTest, wants: (evidence: Evidence) => boolean): ScenarioTest {
  const run = async (scenario: Scenario, options?: RunOptions): Promise<Failure | undefined> => {
    const failure = await test.run(scenario, options);
    return failure && wants(evidenceOf(scenario, failure, test.comparesStates)) ? failure : undefined;
  };
  return { ...test, run };
}

export function anyGives(changes: readonly Change[], evidence: Evidence): boolean {
  if (!isDifference(evidence.failure as Failure)) return false;
  return changes.slice(0, MOST_CHANGES).some((change: Change) => fitOf(change, evidence) === 'fits');
}

/** `within` is the test that candidates must fail, if that is narrower than `test`. */
export async function shrinkOneFault(
  test: ScenarioTest,
  found: Failing,
  options: ShrinkOptions,
  within: ScenarioTest = test,
): Promise<Diagnosed> {
  const shrunk = async (narrow: ScenarioTest, effort: number | undefined): Promise<Diagnosed> => {
    const failing = await withTicksApart(test, await shrink(narrow, found, { ...options, effort }));
    return { ...failing, diagnosis: await diagnose(test, failing, options) };
  };
  const first = await shrunk(within, options.effort);
  if (!isDifference(found.failure) || !isDifference(first.failure) || options.signal?.aborted) return first;
  const original = evidenceOf(found.scenario, found.failure, test.comparesStates);
  const { changes, suspects, exact } = first.diagnosis;
  if (anyGives(exact ? changes.slice(0, 1) : changes, original)) return first;
  // A change that is only near the kernel's fault need not reproduce each failure, but it must bear on it.
  if (!exact && changes.length > 0 && fitOf(changes[0], original) !== 'misses') return first;
  const own = changesGiving(original);
  if (own.length === 0)
    return changes.length === 0 ? first : { ...first, changedFrom: sentenceOf(found.scenario, found.failure) };
  const held = narrowed(
    within,
    (evidence: Evidence) => anyGives(own, evidence) && !(exact && anyGives(changes.slice(0, 1), evidence)),
  );
  const second = await shrunk(held, Math.min(options.effort ?? 1, 0.25));
  const isOther =
    second.diagnosis.suspects[0].rule !== suspects[0].rule && (changes.length > 0 || second.diagnosis.exact);
  return isOther ? second : first;
}
