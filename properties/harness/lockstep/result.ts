import type { Observation, SourcePosition, Step, System } from '../../../model/vocabulary/index.js';

/**
 * - `observation`, `state`: the kernels disagree on it.
 * - `invariant`: they agree on a state that breaks one.
 * - `fault`: a kernel in this process threw, looped or broke a contract.
 * - `crash`, `hang`, `protocol`: an adapter ended, fell silent, or answered with something other than a trace.
 */
export type FailureKind = 'observation' | 'state' | 'invariant' | 'fault' | 'crash' | 'hang' | 'protocol';

export interface Difference {
  /** Where in the observation or state, such as `running` or `semaphores.s1.count`. */
  readonly path: string;
  /** What each kernel has there, as text. */
  readonly values: readonly { readonly kernel: string; readonly value: string }[];
}

export interface Failure {
  readonly kind: FailureKind;
  /** The step that failed, from 1; 0 is the boot. The last step if an adapter gave no trace. */
  readonly step: number;
  readonly blamed: readonly string[];
  /** One line. */
  readonly message: string;
  readonly difference?: Difference;
  readonly position?: SourcePosition;
  /** The end of an adapter's standard error. */
  readonly stderr?: string;
}

export interface Counterexample {
  readonly system: System;
  readonly steps: readonly Step[];
  /** What the rules give, by a kernel that is not blamed. */
  readonly trace: readonly Observation[];
  /** The task that runs after boot, and so makes the first call. */
  readonly booted: string;
  readonly failure: Failure;
  /** The number of steps before shrinking. */
  readonly shrunkFrom: number;
  /** The scenario file, once it is saved. */
  readonly file?: string;
  /** The command that replays that file. */
  readonly replay?: string;
}
