import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import type { Counterexample } from '../../harness/lockstep/result.js';
import { traceOf } from '../../harness/lockstep/trace.js';
import { cutAtFailure } from '../../harness/shrinking/candidates.js';
import { type Failing, type ShrinkOptions, shrink } from '../../harness/shrinking/shrink.js';
import type { KernelsUnderTest } from './subject.js';

export async function counterexampleOf(
  subject: KernelsUnderTest,
  found: Failing,
  options: ShrinkOptions,
): Promise<Counterexample> {
  // The adapter may still hold scenarios that were sent ahead, and each of those could hang.
  await subject.adapter?.restart();
  const { scenario, failure } = (await blamedOnHistory(subject, found)) ?? (await shrink(subject.test, found, options));
  const { system, steps } = scenario;
  const [model] = subject.kernels;
  const oracle = failure.blamed.includes(model.name) ? createReferenceKernel() : model;
  const booted = oracle.boot(system).state?.().running as string;
  return { system, steps, trace: traceOf(oracle, scenario), booted, failure, shrunkFrom: found.scenario.steps.length };
}

/** If the restarted adapter passes the scenario, earlier scenarios caused the difference, so it is not shrunk. */
async function blamedOnHistory(
  { adapter, test }: KernelsUnderTest,
  { scenario, failure }: Failing,
): Promise<Failing | undefined> {
  if (adapter === undefined || failure.kind !== 'observation') return undefined;
  if ((await test.run(scenario)) !== undefined) return undefined;
  const message = `${failure.message}, but not once restarted: it must boot afresh for each scenario`;
  return cutAtFailure(scenario, { ...failure, message });
}
