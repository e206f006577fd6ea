// Explores systems one after another under shared limits.

import { INVARIANTS } from '../../invariants/index.js';
import { type BoundedSystem, exploreSystem, type Kernels } from './explore-system.js';
import type { ExploreResult, Limits, Progress, SystemResult } from './result.js';
import type { Search } from './search.js';

// Asking the system for the memory in use is too slow to do at every turn.
const LOOK_INTERVAL_MS = 100;

export function explore(
  boundedSystems: readonly BoundedSystem[],
  kernels: Kernels,
  limits: Limits,
  onProgress?: (progress: Progress) => void,
): ExploreResult {
  const started = performance.now();
  const systems: SystemResult[] = [];
  const total = (key: 'states' | 'transitions'): number => systems.reduce((sum, result) => sum + result[key], 0);
  for (const bounded of boundedSystems) {
    const maxStates = (limits.states ?? Number.POSITIVE_INFINITY) - total('states');
    if (maxStates <= 0 || systems.at(-1)?.complete === false) break;
    const interrupt = watchLimits(bounded.name, limits, started, onProgress);
    systems.push(exploreSystem(bounded, kernels, { maxStates, interrupt }));
  }
  return {
    formatVersion: 1,
    ok: systems.every(({ ok }) => ok),
    complete: systems.length === boundedSystems.length && systems.every(({ complete }) => complete),
    states: total('states'),
    transitions: total('transitions'),
    seconds: (performance.now() - started) / 1000,
    kernels: kernels.map(({ name }) => name),
    invariants: INVARIANTS,
    limits,
    systems,
    skipped: boundedSystems.slice(systems.length).map(({ name }) => name),
  };
}

function watchLimits(
  system: string,
  { seconds, megabytes }: Limits,
  runStarted: number,
  onProgress?: (progress: Progress) => void,
): (search: Search) => keyof Limits | undefined {
  const started = performance.now();
  let nextLook = started;
  return ({ graph, depth }: Search): keyof Limits | undefined => {
    const now = performance.now();
    if (seconds !== undefined && now - runStarted > seconds * 1000) return 'seconds';
    if (now < nextLook) return undefined;
    nextLook = now + LOOK_INTERVAL_MS;
    const states = graph.store.size;
    const statesPerSecond = (states * 1000) / (now - started);
    onProgress?.({ system, states, frontier: states - graph.expanded, depth, statesPerSecond });
    return megabytes !== undefined && process.memoryUsage.rss() > megabytes * 2 ** 20 ? 'megabytes' : undefined;
  };
}
