import type { Scenario, System } from '../../../model/vocabulary/index.js';
import type { Failure } from '../../harness/lockstep/result.js';

/**
 * - `kernel`: the kernels disagree, one of them faulted, or an invariant is broken.
 * - `liveness`: the rules let something be put off for ever that they promise.
 * - the others: what can go wrong in a user's design.
 */
export type FindingKind = 'kernel' | 'liveness' | 'starvation' | 'deadlock' | 'overflow' | 'exclusion' | 'no-segment';

export interface Finding {
  readonly kind: FindingKind;
  /** False for what the rules allow and the user should only know of. */
  readonly fault: boolean;
  /** One line. */
  readonly message: string;
  /** A shortest way there from boot, with the model's trace. */
  readonly scenario: Scenario;
  /** The task that runs after boot. */
  readonly booted: string | null;
  /** For a lasso: the steps from this index to the end can repeat for ever. */
  readonly loopFrom?: number;
  readonly failure?: Failure;
  /** The scenario file, once it is saved, and the command that replays it. */
  readonly file?: string;
  readonly replay?: string;
}

export interface PropertyResult {
  readonly name: string;
  /**
   * - `noted`: it does not hold, but the rules never promised it.
   * - `unsettled`: not broken in a search that was cut short.
   * - `vacuous`: at stake in no state.
   */
  readonly verdict: 'holds' | 'broken' | 'noted' | 'unsettled' | 'vacuous';
}

export interface Limits {
  readonly states?: number;
  readonly seconds?: number;
  readonly megabytes?: number;
}

export interface SystemResult {
  readonly name: string;
  readonly system: System;
  /** What was tried in each state and what was assumed, a sentence each. */
  readonly bounds: readonly string[];
  readonly ok: boolean;
  /** Every state within the bounds was visited. Without this, `ok` proves nothing. */
  readonly complete: boolean;
  readonly stoppedBy: keyof Limits | 'fault' | null;
  readonly states: number;
  readonly transitions: number;
  /** The most steps that any state is from boot. */
  readonly depth: number;
  readonly seconds: number;
  readonly properties: readonly PropertyResult[];
  readonly findings: readonly Finding[];
}

export interface ExploreResult {
  readonly formatVersion: 1;
  readonly ok: boolean;
  readonly complete: boolean;
  readonly states: number;
  readonly transitions: number;
  readonly seconds: number;
  /** Those on which every transition was run. */
  readonly kernels: readonly string[];
  readonly invariants: readonly string[];
  readonly limits: Limits;
  readonly systems: readonly SystemResult[];
  /** The user's system was too large to take whole, so `systems` are parts of its calls. */
  readonly narrowed?: boolean;
  /** The systems that the run did not get to. */
  readonly skipped: readonly string[];
}

export interface Progress {
  readonly system: string;
  readonly states: number;
  /** States found and not yet expanded. */
  readonly frontier: number;
  readonly depth: number;
  readonly statesPerSecond: number;
}
