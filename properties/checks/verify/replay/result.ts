import type { Observation } from '../../../../model/vocabulary/index.js';
import type { Failure } from '../../../harness/lockstep/result.js';

export interface ReplayResult {
  readonly formatVersion: 1;
  readonly ok: boolean;
  readonly kernels: readonly string[];
  /** Whether the scenario came with a trace, which was then checked too. */
  readonly expected: boolean;
  /** The adapter's if there is one, else the first kernel's. Cut short where that one faults. */
  readonly trace: readonly Observation[];
  readonly failure?: Failure;
}

/** What one kernel did on its own, up to its fault if it had one. */
export interface Solo {
  readonly kernel: string;
  /** The task that runs after boot. */
  readonly booted: string;
  readonly trace: readonly Observation[];
}
