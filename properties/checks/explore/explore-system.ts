// Explores one system, and words the result.

import type { Design, System } from '../../../model/vocabulary/index.js';
import { Budget } from './budget.js';
import { type Examined, examineDesign, examineOpen, type Work } from './examine.js';
import { kernelFinding, toFinding } from './findings.js';
import type { Kernels } from './kernels/steered.js';
import { OpenSpace } from './open-space.js';
import type { Checked } from './property.js';
import type { Finding, PropertyResult, SystemResult } from './result.js';
import type { Alphabet } from './small-system.js';

/** If no task has a program, the tasks may make any call of the alphabet. */
export interface BoundedSystem {
  readonly name: string;
  readonly system: System;
  readonly design?: Design;
  readonly alphabet?: Alphabet;
}

export async function exploreSystem(
  bounded: BoundedSystem,
  kernels: Kernels,
  options: Partial<Omit<Work, 'name' | 'kernels'>> = {},
): Promise<SystemResult> {
  const started = performance.now();
  const { name, system, alphabet = {} } = bounded;
  const work = { name, kernels, budget: new Budget(), ...options };
  const examined = hasPrograms(bounded)
    ? await examineDesign(system, bounded.design, work)
    : await examineOpen(new OpenSpace(kernels[0], system, alphabet), work);
  const { search, full, stop, settled, onKernels, obstacle } = examined;
  const failure = failureOfKernels(kernels, examined);
  const checks = failure ? [] : examined.checks;
  const findings = failure
    ? [failure]
    : checks.flatMap(({ witness }) => (witness ? [toFinding(search, full, witness)] : []));
  return {
    name,
    system,
    bounds: [...search.space.bounds, ...(obstacle ? [`The search is not reduced, as ${obstacle}.`] : [])],
    ok: findings.every(({ fault }) => !fault),
    complete: stop === null,
    stoppedBy: stop === 'seconds' && work.budget.signal?.aborted ? 'interrupt' : stop,
    states: search.graph.store.size,
    transitions: search.transitions,
    ...(onKernels.transitions < search.transitions && { transitionsRun: onKernels.transitions }),
    ...(search.space !== full && { reduced: true }),
    depth: search.depth,
    seconds: (performance.now() - started) / 1000,
    properties: checks.map((checked) => verdictOn(checked, settled)),
    findings,
  };
}

export function hasPrograms(bounded: BoundedSystem): bounded is BoundedSystem & { readonly design: Design } {
  return bounded.design?.programs.some((program) => program !== null) ?? false;
}

function failureOfKernels(kernels: Kernels, { search, full, onKernels }: Examined): Finding | undefined {
  const failed = onKernels.failed ?? search.faulty;
  return failed && kernelFinding(kernels, search, full, failed.state, failed.move);
}

function verdictOn({ name, atStake, witness }: Checked, settled: boolean): PropertyResult {
  if (witness !== undefined) return { name, verdict: witness.fault ? 'broken' : 'noted' };
  if (!settled) return { name, verdict: 'unsettled' };
  return { name, verdict: atStake ? 'holds' : 'vacuous' };
}
