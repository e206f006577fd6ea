// From a failure that a search found to the counterexample that users see: shrunk, and explained.

import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import type { Scenario } from '../../../model/vocabulary/index.js';
import { diagnoseAlone } from '../../harness/explanation/diagnose.js';
import { explained } from '../../harness/explanation/explain.js';
import { type Diagnosed, shrinkOneFault } from '../../harness/explanation/shrink-one-fault.js';
import { modelAmong } from '../../harness/lockstep/following.js';
import { type Counterexample, withoutMoves } from '../../harness/lockstep/result.js';
import { traceOf } from '../../harness/lockstep/trace.js';
import { cutAtFailure } from '../../harness/shrinking/candidates.js';
import type { Failing, ShrinkOptions } from '../../harness/shrinking/shrink.js';
import { isAtExit, tracedExit } from './adapter-exit.js';
import type { KernelsUnderTest } from './subject.js';

const BY_HISTORY: string = 'not once restarted: it must boot afresh for each scenario';

export interface Shrunk extends Diagnosed {
  /** False if it takes more than its scenario to show it, so that scenarios cannot be judged one by one. */
  readonly standsAlone: boolean;
}

export async function shrunkFailure(
  subject: KernelsUnderTest,
  found: Failing,
  tried: Iterator<Scenario>,
  options: ShrinkOptions,
): Promise<Shrunk> {
  // The adapter may still hold scenarios that were sent ahead, and each of those could hang.
  await subject.adapter?.restart();
  const unusual = isAtExit(found.failure)
    ? await tracedExit(subject, found, tried, options)
    : await blamedOnHistory(subject, found);
  if (unusual) return { ...unusual, diagnosis: diagnoseAlone(unusual.scenario, unusual.failure), standsAlone: false };
  return { ...(await shrinkOneFault(subject.test, found, options)), standsAlone: true };
}

export function counterexampleOf(
  { kernels: [model] }: KernelsUnderTest,
  found: Failing,
  shrunk: Diagnosed,
): Counterexample {
  const { scenario, failure, diagnosis, changedFrom } = shrunk;
  const { system, steps, environment } = scenario;
  const oracle = failure.blamed.includes(model.name)
    ? createReferenceKernel()
    : modelAmong([model]).along(failure.moves ?? []);
  const booted = oracle.boot(system).state?.().running as string;
  const { rules, explanation } = explained(diagnosis, changedFrom);
  const { sentence } = explanation;
  return {
    rules,
    explanation: failure.message.endsWith(BY_HISTORY)
      ? { ...explanation, sentence: `${sentence.slice(0, -1)}, though ${BY_HISTORY}.` }
      : explanation,
    system,
    ...(environment && { environment }),
    steps,
    trace: traceOf(oracle, scenario),
    booted,
    failure: withoutMoves(failure),
    shrunkFrom: Math.max(found.scenario.steps.length, steps.length),
  };
}

/** If the restarted adapter passes the scenario, earlier scenarios caused the difference, so it is not shrunk. */
async function blamedOnHistory(
  { adapter, test }: KernelsUnderTest,
  { scenario, failure }: Failing,
): Promise<Failing | undefined> {
  if (adapter === undefined || failure.kind !== 'observation') return undefined;
  if ((await test.run(scenario)) !== undefined) return undefined;
  const message = `${failure.message}, but ${BY_HISTORY}`;
  return cutAtFailure(scenario, { ...failure, message });
}
