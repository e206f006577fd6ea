// Scores the harness: the unchanged nucleus must pass the battery, and then each mutant faces it.

import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { startPool } from '../../harness/threads/pool.js';
import { Battery, type BatteryPlan } from './checks.js';
import { mechanicalMutants } from './mechanical.js';
import { changesOf, type NamedMutant } from './patch.js';
import type { Kill, MutateResult } from './result.js';
import { score } from './score.js';
import type { Selection } from './selection.js';
import { type Finding, type Trial, testMutant } from './trial.js';

export const DEFAULT_BATTERY: BatteryPlan = { seed: 1, scenarios: 1000, injections: 100_000, timing: true };

export interface MutateOptions {
  readonly plan: BatteryPlan;
  readonly workers: number;
  readonly onFinding?: (finding: Finding) => void;
}

/** A battery that fails the nucleus itself would kill every mutant. */
export class ControlFailure extends Error {
  constructor({ by, message }: Kill) {
    super(`the unchanged nucleus fails "${by}", so no mutant can be judged: ${message}`);
  }
}

export async function mutate(selection: Selection, options: MutateOptions): Promise<MutateResult> {
  const began = performance.now();
  const { plan } = options;
  const trials: Trial[] = [
    ...selection.named.map((mutant: NamedMutant): Trial => ({ changes: changesOf(mutant), observe: true })),
    ...selection.mechanical.map(({ changes }: Pick<Trial, 'changes'>): Trial => ({ changes, observe: false })),
  ];
  const battery = new Battery(plan);
  const control = await battery.kill(createNucleusKernel());
  if (control !== undefined) throw new ControlFailure(control);
  const findings = await holdTrials(battery, trials, options);
  return {
    formatVersion: 1,
    seed: plan.seed,
    seconds: Math.round(performance.now() - began) / 1000,
    selection: selection.kind,
    battery: { scenarios: plan.scenarios, steps: battery.steps, injections: plan.injections, timing: plan.timing },
    population: mechanicalMutants().length,
    ...score(selection, findings),
  };
}

/** Findings are in the order of the trials, whoever held them. */
async function holdTrials(battery: Battery, trials: readonly Trial[], options: MutateOptions): Promise<Finding[]> {
  const findings: Finding[] = [];
  const waiting = trials.entries();
  const work = async (hold: (trial: Trial) => Promise<Finding>): Promise<void> => {
    for (const [index, trial] of waiting) {
      findings[index] = await hold(trial);
      options.onFinding?.(findings[index]);
    }
  };
  const threads = Math.min(options.workers, trials.length);
  if (threads <= 1) {
    await work((trial: Trial): Promise<Finding> => testMutant(battery, trial));
    return findings;
  }
  const pool = await startPool<Trial, Finding>(new URL('./thread.js', import.meta.url), threads, options.plan);
  try {
    await Promise.all(Array.from({ length: threads }, () => work((trial: Trial): Promise<Finding> => pool.run(trial))));
    return findings;
  } finally {
    await pool.destroy();
  }
}
