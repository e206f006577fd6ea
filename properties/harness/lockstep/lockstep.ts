// Runs one scenario on several kernels, and compares them after every step.

import type { ModelKernel } from '../../../model/kernel.js';
import { sameObservation, sameState } from '../../../model/vocabulary/equality.js';
import {
  InputError,
  inEnvironment,
  type Kernel,
  KernelFault,
  type KernelInstance,
  type KernelState,
  leavesChoices,
  type Observation,
  type Scenario,
  type Step,
  type System,
} from '../../../model/vocabulary/index.js';
import { checkState, checkStep } from '../../invariants/index.js';
import { describeDisagreement } from './disagreement.js';
import { follow, modelAmong } from './following.js';
import type { Failure } from './result.js';

/** A step on which all kernels agreed. */
export interface Move {
  readonly system: System;
  readonly before: KernelState;
  readonly step: Step;
  readonly observation: Observation;
  readonly after: KernelState;
}

export type Watcher = (move: Move) => void;

/**
 * The first failure, if any. States are compared among the kernels that show theirs, and are held to the invariants.
 * The first kernel settles a tied vote. If the others show no state, its invariants say nothing of them, and are left out.
 * Where the rules leave choices, each kernel is compared with the model alone, and this may throw `TooManyStates`.
 */
export function runLockstep(given: readonly Kernel[], scenario: Scenario, watch?: Watcher): Failure | undefined {
  const kernels = given.map((kernel: Kernel): Kernel => inEnvironment(kernel, scenario.environment));
  const others = leavesChoices(scenario.system) ? kernels.filter(({ name }: Kernel) => name !== 'model') : [];
  if (others.length === 0) return new Lockstep(kernels, scenario.system, watch).run(scenario.steps);
  for (const kernel of others) {
    const failure = holdToRules(modelAmong(kernels), kernel, scenario, kernel === others[0] ? watch : undefined);
    if (failure !== undefined) return failure;
  }
  return undefined;
}

function holdToRules(model: ModelKernel, kernel: Kernel, scenario: Scenario, watch?: Watcher): Failure | undefined {
  const { moves, allowed, repeated, holds, showsState } = follow(kernel, scenario);
  if (holds && !showsState && watch === undefined) return undefined;
  const failure = new Lockstep([model.along(moves), repeated], scenario.system, watch).run(scenario.steps);
  return failure && { ...failure, ...(failure.kind === 'observation' && { allowed }), moves };
}

export class Lockstep<Instance extends KernelInstance> {
  /** One for each kernel, once they have booted. */
  readonly instances: Instance[] = [];
  private readonly observations: Observation[] = [];
  private readonly states: (KernelState | undefined)[] = [];
  private agreed: KernelState | undefined;
  private checksInvariants: boolean = true;
  private stepsBegun: number = 0;
  /** The kernel whose code is running, to be blamed if it throws. */
  private active: Kernel | undefined;

  constructor(
    private readonly kernels: readonly { readonly name: string; boot(system: System): Instance }[],
    private readonly system: System,
    private readonly watch?: Watcher,
  ) {}

  run(steps: readonly Step[]): Failure | undefined {
    try {
      let failure = this.boot();
      while (failure === undefined && this.stepsBegun < steps.length) failure = this.step(steps[this.stepsBegun++]);
      return failure;
    } catch (error) {
      if (this.active === undefined || error instanceof InputError) throw error;
      return describeFault(this.active.name, this.stepsBegun, error);
    }
  }

  boot(): Failure | undefined {
    for (const kernel of this.kernels) {
      this.active = kernel;
      this.instances.push(kernel.boot(this.system));
    }
    const others = this.instances.slice(1);
    this.checksInvariants = others.length === 0 || others.some(({ state }: KernelInstance) => state !== undefined);
    return this.compareStates(true);
  }

  /**
   * Makes the step on every kernel and compares them. Unlike `run`, it lets a kernel's exception through. A caller that
   * has restored the instances gives their state as `before`, and may skip the invariants of a state that it has seen.
   */
  step(step: Step, before: KernelState | undefined = this.agreed, checksState: boolean = true): Failure | undefined {
    const { observations, system } = this;
    let same = true;
    for (let index = 0; index < this.kernels.length; index++) {
      this.active = this.kernels[index];
      observations[index] = this.instances[index].step(step);
      same &&= index === 0 || sameObservation(observations[0], observations[index]);
    }
    if (!same) return this.disagreement('observation', observations);
    const failure = this.compareStates(checksState);
    const after = this.agreed;
    if (failure !== undefined || before === undefined || after === undefined) return failure;
    this.watch?.({ system, before, step, observation: observations[0], after });
    return this.checksInvariants ? this.broken(checkStep(system, before, step, observations[0], after)) : undefined;
  }

  private compareStates(checksState: boolean): Failure | undefined {
    let first: KernelState | undefined;
    let same = true;
    for (let index = 0; index < this.kernels.length; index++) {
      this.active = this.kernels[index];
      const state = this.instances[index].state?.();
      this.states[index] = state;
      if (first === undefined) first = state;
      else if (state !== undefined) same &&= sameState(first, state);
    }
    this.active = undefined;
    this.agreed = first;
    if (!same) return this.disagreement('state', this.states);
    return first && checksState && this.checksInvariants ? this.broken(checkState(this.system, first)) : undefined;
  }

  private disagreement(kind: 'observation' | 'state', values: readonly unknown[]): Failure {
    const opinions = this.kernels.flatMap(({ name }: Kernel, index: number) =>
      values[index] === undefined ? [] : [{ kernel: name, value: values[index] }],
    );
    return describeDisagreement(kind, this.stepsBegun, opinions);
  }

  private broken(violation: ReturnType<typeof checkState>): Failure | undefined {
    if (violation === undefined) return undefined;
    const blamed = this.kernels.flatMap(({ name }: Kernel, index: number) => (this.states[index] ? [name] : []));
    const message = `"${violation.invariant}" is broken: ${violation.detail}`;
    return { kind: 'invariant', step: this.stepsBegun, blamed, message };
  }
}

function describeFault(kernel: string, step: number, error: unknown): Failure {
  const failure = { kind: 'fault', step, blamed: [kernel] } as const;
  if (!(error instanceof KernelFault)) return { ...failure, message: `${kernel} threw ${String(error)}` };
  return { ...failure, message: `${kernel}: ${error.message}`, ...(error.position && { position: error.position }) };
}
