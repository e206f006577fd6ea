// Paths through the machines, found by @xstate/graph, as scenarios that any kernel can run.

import { getAdjacencyMap } from '@xstate/graph';
import { createModelKernel } from '../../../../model/kernel.js';
import type { InspectableKernel, Scenario, TransitionScenarios } from '../../../../model/vocabulary/index.js';
import { COVERING_SYSTEMS, type CoveringSystem } from './covering-systems.js';
import { walkOf } from './logic.js';

/**
 * Gives the boot, and then for every edge of the system's graph a shortest path that ends with it, breadth first.
 * Each is given just after the model has made its last step.
 */
export function forEachPath(
  model: InspectableKernel,
  covering: CoveringSystem,
  visit: (scenario: Scenario) => void,
): void {
  const { system, depth } = covering;
  const { logic, options } = walkOf(model, system, covering.steps, { onStep: (steps) => visit({ system, steps }) });
  getAdjacencyMap(logic, { ...options, stopWhen: ({ steps }) => steps.length >= depth });
}

/** For each transition of each machine, the shortest scenario that takes it in any of the covering systems. */
export function shortestScenarios(): TransitionScenarios {
  const shortest: Record<string, Scenario> = {};
  const taken: string[] = [];
  const model = createModelKernel({ onTransitions: (ids) => taken.push(...ids) });
  for (const covering of COVERING_SYSTEMS) {
    forEachPath(model, covering, (scenario) => {
      for (const id of taken.splice(0)) {
        if (!(id in shortest) || scenario.steps.length < shortest[id].steps.length) shortest[id] = scenario;
      }
    });
  }
  return shortest;
}
