import type { Piscina } from 'piscina';
import type { NucleusSources } from '../../../../impl/nucleus/sources.js';
import { startPool } from '../../../harness/threads/pool.js';
import type { KernelName } from '../../verify/kernels.js';
import type { Round } from './tree-walk.js';

/** How a thread makes the same kernels as the main one has. */
export interface ThreadSpec {
  readonly kernels: readonly KernelName[];
  readonly sources?: NucleusSources;
}

/** The threads beside the main one. Nothing waits for them to start, and a short run never starts them. */
export class Threads {
  /** What went wrong in one of them. */
  error: unknown;
  private pool: Promise<Piscina<readonly Round[], void>> | undefined;
  private workLeftAlone: number;

  /** They start once `after` transitions have been offered. */
  constructor(
    private readonly count: number,
    private readonly spec: ThreadSpec,
    after: number = 50_000,
  ) {
    this.workLeftAlone = after;
  }

  /** Whether they will help with so many more transitions. */
  engage(transitions: number): boolean {
    this.workLeftAlone -= transitions;
    if (this.count === 0 || this.workLeftAlone > 0) return false;
    this.pool ??= startPool(new URL('./worker.js', import.meta.url), this.count, this.spec);
    return true;
  }

  async offer(rounds: readonly Round[]): Promise<void> {
    const pool = await this.pool;
    const failed = (error: unknown): void => {
      this.error ??= error;
    };
    for (let thread = 0; thread < this.count; thread++) pool?.run(rounds).catch(failed);
  }

  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }
}
