// Most kernels can be built with or without time slicing, and their name does not say which. One short scenario does.

import {
  InputError,
  type Kernel,
  type Observation,
  plainSystem,
  type Rules,
  type Scenario,
  tickStep,
} from '../../../model/vocabulary/index.js';
import { startAdapter } from '../../harness/adapter/client.js';
import type { SelectedRules } from '../../harness/formats/rules-selection.js';
import { traceOf } from '../../harness/lockstep/trace.js';
import type { SubjectSpec } from './subject.js';

// With slicing, each of two equals has a turn within two ticks. The rest is a margin, so that slices which are too
// long show as a fault, and not as a kernel without any.
const TICKS: number = 24;

/** The rules, with the kernel's own slicing if the user left that open. A kernel that fails here fails the check too. */
export async function withSlicingOf(
  kernel: Kernel | SubjectSpec['adapter'],
  { rules, eitherSlicing }: SelectedRules,
): Promise<Rules> {
  if (!eitherSlicing || kernel === undefined) return rules;
  const steps = Array.from({ length: TICKS }, () => tickStep(1));
  const trace = await traceFrom(kernel, { system: { ...plainSystem('t1', 't2'), rules }, steps });
  return { ...rules, timeSlicing: new Set(trace.map(({ running }: Observation) => running)).size !== 1 };
}

async function traceFrom(
  kernel: Kernel | NonNullable<SubjectSpec['adapter']>,
  scenario: Scenario,
): Promise<readonly Observation[]> {
  if ('boot' in kernel) {
    try {
      return traceOf(kernel, scenario);
    } catch (error) {
      if (error instanceof InputError) throw error;
      return [];
    }
  }
  const adapter = startAdapter(kernel.command, { timeoutMs: kernel.timeoutMs });
  try {
    const answer = await adapter.run(scenario);
    return answer.ok ? answer.trace : [];
  } finally {
    await adapter.close();
  }
}
