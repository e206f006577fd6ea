// Explores systems one after another under shared limits.

import { rulesOf } from '../../../model/vocabulary/index.js';
import { invariantNames } from '../../invariants/index.js';
import { Budget } from './budget.js';
import { type BoundedSystem, exploreSystem } from './explore-system.js';
import type { Kernels } from './kernels/steered.js';
import { type ThreadSpec, Threads } from './kernels/threads.js';
import type { ExploreResult, Limits, Progress, SystemResult } from './result.js';

export interface ExploreOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** False keeps every state of a design apart. */
  readonly reduce?: boolean;
  /** How many threads run the kernels, the calling one among them, and how the others make theirs. */
  readonly workers?: ThreadSpec & { readonly count: number };
  /** When the time limit began to run, by `performance.now()`. */
  readonly started?: number;
  /** Ends the search as a time limit would. */
  readonly signal?: AbortSignal;
}

export async function explore(
  boundedSystems: readonly BoundedSystem[],
  kernels: Kernels,
  limits: Limits,
  { onProgress, reduce, workers, signal, started = performance.now() }: ExploreOptions = {},
): Promise<ExploreResult> {
  const budget = new Budget(limits, started, onProgress, signal);
  const threads = workers && new Threads(workers.count - 1, workers);
  const systems: SystemResult[] = [];
  const total = (key: 'states' | 'transitions'): number => systems.reduce((sum, result) => sum + result[key], 0);
  try {
    for (const bounded of boundedSystems) {
      const maxStates = (limits.states ?? Number.POSITIVE_INFINITY) - total('states');
      if (maxStates <= 0 || systems.at(-1)?.complete === false) break;
      systems.push(await exploreSystem(bounded, kernels, { maxStates, budget, threads, reduce }));
    }
  } finally {
    await threads?.close();
  }
  return {
    formatVersion: 1,
    ok: systems.every(({ ok }) => ok),
    complete: systems.length === boundedSystems.length && systems.every(({ complete }) => complete),
    states: total('states'),
    transitions: total('transitions'),
    seconds: (performance.now() - started) / 1000,
    kernels: kernels.map(({ name }) => name),
    invariants: invariantNames(rulesOf(boundedSystems[0].system)),
    limits,
    systems,
    skipped: boundedSystems.slice(systems.length).map(({ name }) => name),
  };
}
