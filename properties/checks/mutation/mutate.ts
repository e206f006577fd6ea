// Scores the checks: the unchanged nucleus must pass them, and then they are run on each mutant.

import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { startPool } from '../../harness/threads/pool.js';
import { type CheckPlan, Checks, type Finding, type MutantJob, testMutant } from './checks.js';
import { mechanicalMutants } from './mechanical.js';
import type { Kill, MutateResult } from './result.js';
import { score } from './score.js';
import type { Selection } from './selection.js';
import { changesOf, type NamedMutant } from './source.js';

export const DEFAULT_PLAN: CheckPlan = { seed: 1, scenarios: 1000, injections: 100_000, timing: true };

export interface MutateOptions {
  readonly plan: CheckPlan;
  readonly workers: number;
  readonly onFinding?: (finding: Finding) => void;
}

/** Checks that fail the unchanged nucleus would kill every mutant. */
export class ControlFailure extends Error {
  constructor({ by, message }: Kill) {
    super(`the unchanged nucleus fails "${by}", so no mutant can be judged: ${message}`);
  }
}

export async function mutate(selection: Selection, options: MutateOptions): Promise<MutateResult> {
  const began = performance.now();
  const { plan } = options;
  const jobs: MutantJob[] = [
    ...selection.named.map((mutant: NamedMutant): MutantJob => ({ changes: changesOf(mutant), observe: true })),
    ...selection.mechanical.map(({ changes, system }): MutantJob => ({ changes, system, observe: false })),
  ];
  const checks = new Checks(plan);
  const control = await checks.kill(createNucleusKernel());
  if (control !== undefined) throw new ControlFailure(control);
  const findings = await testMutants(checks, jobs, options);
  return {
    formatVersion: 1,
    seed: plan.seed,
    seconds: Math.round(performance.now() - began) / 1000,
    selection: selection.kind,
    battery: { scenarios: plan.scenarios, steps: checks.steps, injections: plan.injections, timing: plan.timing },
    population: mechanicalMutants().length,
    ...score(selection, findings),
  };
}

/** Findings are in the order of the mutants, whichever thread tested them. */
async function testMutants(checks: Checks, jobs: readonly MutantJob[], options: MutateOptions): Promise<Finding[]> {
  const findings: Finding[] = [];
  const waiting = jobs.entries();
  const work = async (test: (job: MutantJob) => Promise<Finding>): Promise<void> => {
    for (const [index, job] of waiting) {
      findings[index] = await test(job);
      options.onFinding?.(findings[index]);
    }
  };
  const threads = Math.min(options.workers, jobs.length);
  if (threads <= 1) {
    await work((job: MutantJob): Promise<Finding> => testMutant(checks, job));
    return findings;
  }
  const pool = await startPool<MutantJob, Finding>(new URL('./thread.js', import.meta.url), threads, options.plan);
  try {
    await Promise.all(Array.from({ length: threads }, () => work((job: MutantJob): Promise<Finding> => pool.run(job))));
    return findings;
  } finally {
    await pool.destroy();
  }
}
