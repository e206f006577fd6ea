// Runs verify, races, timing and prove on a nucleus. A mutant is killed only by the verdict of a check; any other error is thrown.

import { createNucleusKernel, type NucleusKernel, type NucleusSources } from '../../../impl/nucleus/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { InputError, inEnvironment, type Kernel, KernelFault, type Scenario } from '../../../model/vocabulary/index.js';
import { scenarioOfRun, scenarios } from '../../harness/generation/scenarios.js';
import { runLockstep } from '../../harness/lockstep/lockstep.js';
import type { Failure } from '../../harness/lockstep/result.js';
import { kernelTest } from '../../harness/lockstep/scenario-test.js';
import { withoutState } from '../../harness/lockstep/trace.js';
import { type Failing, shrink } from '../../harness/shrinking/shrink.js';
import { proofSystems } from '../prove/systems.js';
import { shrinkRace } from '../races/shrink.js';
import { SHORT, Sweep } from '../races/sweep.js';
import { LIMITS, measureTiming } from '../timing/measure.js';
import type { Bound } from '../timing/result.js';
import { proveSafety } from '../timing/safety.js';
import { programOf } from '../timing/timing.js';
import type { Change, Kill, Verdict } from './result.js';
import { applyChanges } from './source.js';

export interface CheckPlan {
  readonly seed: number;
  /** How many of the scenarios of `verify --seed` are run. */
  readonly scenarios: number;
  readonly injections: number;
  readonly timing: boolean;
}

interface Detection extends Failing {
  readonly steps: number;
}

export class Checks {
  private readonly model: Kernel = createModelKernel();
  private readonly arbitrary: ReturnType<typeof scenarios> = scenarios();
  /** Kept for the next mutant, as generating a scenario costs as much as running it. */
  private readonly generated: Scenario[] = [];

  constructor(private readonly plan: CheckPlan) {}

  /** The steps in the scenarios generated so far. Once a nucleus has passed, that is all of them. */
  get steps(): number {
    return this.generated.reduce((sum: number, { steps }: Scenario): number => sum + steps.length, 0);
  }

  async kill(nucleus: NucleusKernel): Promise<Kill | undefined> {
    return (await this.byVerify(nucleus)) ?? (await this.byRaces(nucleus)) ?? this.byTiming(nucleus);
  }

  /** The added instructions could break a bound of `races` or `timing`, but that would not be finding the value. */
  async killByValue(nucleus: NucleusKernel, sources: NucleusSources, system: string): Promise<Kill | undefined> {
    return (await this.byVerify(nucleus)) ?? this.byProve(nucleus, sources, system);
  }

  /** The steps until a trace differs. A scenario that ends in a broken contract shows nothing here. */
  observe(nucleus: Kernel): number | undefined {
    const kernels = [this.model, nucleus].map(withoutState);
    return this.detect(kernels, ({ kind }: Failure): boolean => kind === 'observation')?.steps;
  }

  private async byVerify(nucleus: Kernel): Promise<Kill | undefined> {
    const kernels = [this.model, nucleus];
    const found = this.detect(kernels, (): boolean => true);
    if (found === undefined) return undefined;
    if (found.failure.kind === 'fault') confirmFault(nucleus, found);
    const { scenario } = await shrink(kernelTest(kernels), found, { effort: 0 });
    return { by: 'verify', message: found.failure.message, steps: found.steps, shrunk: scenario.steps.length };
  }

  private detect(kernels: readonly Kernel[], counts: (failure: Failure) => boolean): Detection | undefined {
    let steps = 0;
    for (let run = 0; run < this.plan.scenarios; run++) {
      this.generated[run] ??= scenarioOfRun(this.arbitrary, this.plan.seed, run);
      const scenario = this.generated[run];
      const failure = runLockstep(kernels, scenario);
      steps += failure?.step ?? scenario.steps.length;
      if (failure !== undefined && counts(failure)) return { scenario, failure, steps };
    }
    return undefined;
  }

  private async byRaces(nucleus: NucleusKernel): Promise<Kill | undefined> {
    const sweep = new Sweep(nucleus, this.plan, SHORT);
    while (!sweep.done) {
      const found = sweep.next();
      const { injections, maxInterruptsOff: measured } = sweep.tally;
      if (found !== undefined) {
        const { steps } = await shrinkRace(nucleus, found);
        return { by: 'races', message: found.failure.message, injections, shrunk: steps.length };
      }
      const bound: Bound = { name: 'interrupts off', unit: 'T-states', measured, limit: LIMITS.interruptsOff };
      if (measured > bound.limit) return { by: 'races', message: describeExcess(bound), injections };
    }
    return undefined;
  }

  /** Only a scenario kills, and only one that the unchanged nucleus passes. */
  private async byProve(nucleus: Kernel, sources: NucleusSources, system: string): Promise<Kill | undefined> {
    const { proveSystem } = await import('../prove/prove-system.js');
    const [chosen] = proofSystems().filter(({ name }) => name === system);
    const { scenario } = await proveSystem(chosen, sources);
    const kernels = [this.model, nucleus];
    const failure = scenario && runLockstep(kernels, scenario);
    if (!scenario || !failure || runLockstep([this.model, createNucleusKernel()], scenario)) return undefined;
    const shrunk = await shrink(kernelTest(kernels), { scenario, failure }, { effort: 0 });
    return { by: 'prove', message: failure.message, shrunk: shrunk.scenario.steps.length };
  }

  private byTiming(nucleus: NucleusKernel): Kill | undefined {
    if (!this.plan.timing) return undefined;
    // Only a path that breaks a limit or a comment counts, and not code that the analysis could not bound.
    const [fault] = proveSafety(programOf(nucleus)).faults;
    if (fault !== undefined) return { by: 'timing', message: fault };
    try {
      const { ok, bounds } = measureTiming(nucleus);
      if (ok) return undefined;
      const broken = bounds.find(({ measured, limit }: Bound): boolean => measured > limit);
      return { by: 'timing', message: broken ? describeExcess(broken) : 'a tick or a signal was lost' };
    } catch (error) {
      if (!(error instanceof KernelFault)) throw error;
      return { by: 'timing', message: error.message };
    }
  }
}

/** A lockstep run takes any exception for a kernel's fault, also one from the model, the rig or the decoder. */
function confirmFault(nucleus: Kernel, { scenario, failure }: Failing): void {
  try {
    const instance = inEnvironment(nucleus, scenario.environment).boot(scenario.system);
    instance.state?.();
    for (const step of scenario.steps) {
      instance.step(step);
      instance.state?.();
    }
  } catch (error) {
    if (error instanceof KernelFault) return;
  }
  throw new Error(failure.message);
}

function describeExcess({ name, measured, unit, limit }: Bound): string {
  return `${name}: ${measured} ${unit}, against a limit of ${limit}`;
}

export interface MutantJob {
  readonly changes: readonly Change[];
  /** Whether to try observations alone as well. */
  readonly observe: boolean;
  /** The system of `prove` that it faces after `verify`, in place of `races` and `timing`. */
  readonly system?: string;
}

export interface Finding extends Verdict {
  /** If false, `error` has what the assembler or the linker said. */
  readonly assembled: boolean;
  readonly observed?: number;
}

/** It takes and gives plain data, so that another thread can run it. */
export async function testMutant(checks: Checks, { changes, observe, system }: MutantJob): Promise<Finding> {
  let nucleus: NucleusKernel | undefined;
  try {
    const sources = applyChanges(changes);
    nucleus = createNucleusKernel({ sources });
    const kill = await (system === undefined ? checks.kill(nucleus) : checks.killByValue(nucleus, sources, system));
    const observed = observe && kill?.by === 'verify' ? checks.observe(nucleus) : undefined;
    return { assembled: true, kill, observed };
  } catch (error) {
    return { assembled: nucleus !== undefined || !(error instanceof InputError), error: String(error) };
  }
}
