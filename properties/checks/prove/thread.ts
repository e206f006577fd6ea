// What each thread of the pool runs. Threads share a few numbers with the main one, as they are too busy for messages.

import type { NucleusSources } from '../../../impl/nucleus/sources.js';
import { type Finding, proveSystem } from './prove-system.js';
import type { Figures } from './result.js';
import type { ProofSystem } from './systems.js';

export interface Job {
  readonly system: ProofSystem;
  readonly sources?: NucleusSources;
  /** In shared memory. `STOP` is set by the main thread, the others by the job. */
  readonly status: Int32Array;
}

export const [STOP, STRUCTURES, PATHS, STATUS_FIELDS]: readonly number[] = [0, 1, 2, 3];

export const STOPPED: string = 'it was told to';

export default function work({ system, sources, status }: Job): Promise<Finding> {
  return proveSystem(system, sources, ({ structures, paths }: Figures): string | undefined => {
    Atomics.store(status, STRUCTURES, structures);
    Atomics.store(status, PATHS, paths);
    return Atomics.load(status, STOP) === 0 ? undefined : STOPPED;
  });
}
