import type { CallName, ModelCoverage, NucleusCoverage, Status, System } from '../../../model/vocabulary/index.js';
import type { Counterexample } from '../../harness/lockstep/result.js';

/** For each call, how often it gave each status. Every status that it can give is there, with 0 if it never did. */
type CallStatuses = Readonly<Record<CallName, Readonly<Partial<Record<Status, number>>>>>;

/** The coverage of two sets of runs is the sum of theirs. */
export interface Coverage {
  readonly model: ModelCoverage;
  /** Absent if the nucleus was not among the kernels. */
  readonly nucleus?: NucleusCoverage;
  readonly calls: CallStatuses;
  /** How often each rare situation came about, by its name. */
  readonly sometimes: Readonly<Record<string, number>>;
}

/** How many different things of each kind had been reached after so many steps. */
export interface GrowthPoint {
  readonly steps: number;
  readonly transitions: number;
  readonly statuses: number;
  readonly sometimes: number;
}

interface Bounds {
  readonly runs?: number;
  readonly seconds?: number;
  /** The calls that runs were restricted to; absent if all 29 were made. */
  readonly calls?: readonly CallName[];
  /** The system of every run; absent if systems were random. */
  readonly system?: System;
  /** The scenario that `shrink` was given in place of a search. */
  readonly file?: string;
}

export interface VerifyResult {
  readonly formatVersion: 1;
  readonly ok: boolean;
  readonly seed: number;
  readonly runs: number;
  readonly steps: number;
  /** Of the whole command, shrinking included. */
  readonly seconds: number;
  /** The model first. */
  readonly kernels: readonly string[];
  readonly bounds: Bounds;
  readonly stoppedBy: 'runs' | 'time' | 'fault' | 'interrupt';
  /** Empty if only observations were compared. */
  readonly invariants: readonly string[];
  /** Kept failures that were run before the search. */
  readonly kept: number;
  readonly coverage: Coverage;
  readonly growth: readonly GrowthPoint[];
  readonly counterexample?: Counterexample;
}
