// Paths through the machines, found by @xstate/graph, as scenarios that any kernel can run.

import { getAdjacencyMap } from '@xstate/graph';
import type { InspectableKernel, Scenario } from '../../../../model/vocabulary/index.js';
import type { Study } from './covering-systems.js';
import { walkOf } from './logic.js';

/**
 * Gives the boot, and then for every edge of the study's graph a shortest path that ends with it, breadth first.
 * Each is given just after the model has made its last step.
 */
export function forEachPath(model: InspectableKernel, study: Study, visit: (scenario: Scenario) => void): void {
  const { system, depth } = study;
  const { logic, options } = walkOf(model, system, study.steps, { onStep: (steps) => visit({ system, steps }) });
  getAdjacencyMap(logic, { ...options, stopWhen: ({ steps }) => steps.length >= depth });
}
