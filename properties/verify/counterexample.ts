import { createReferenceKernel } from '../../impl/reference/kernel.js';
import type { Counterexample } from '../lockstep/result.js';
import { traceOf } from '../lockstep/trace.js';
import { type Failing, type ShrinkOptions, shrink } from '../shrinking/shrink.js';
import type { Subject } from './subject.js';

export async function counterexampleOf(
  subject: Subject,
  found: Failing,
  options: ShrinkOptions,
): Promise<Counterexample> {
  const { scenario, failure } = await shrink(subject.judge, found, options);
  const { system, steps } = scenario;
  const [model] = subject.kernels;
  const oracle = failure.blamed.includes(model.name) ? createReferenceKernel() : model;
  const booted = oracle.boot(system).state?.().running as string;
  return { system, steps, trace: traceOf(oracle, scenario), booted, failure, shrunkFrom: found.scenario.steps.length };
}
