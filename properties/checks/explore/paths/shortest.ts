import { createModelKernel } from '../../../../model/kernel.js';
import type { Scenario, TransitionScenarios } from '../../../../model/vocabulary/index.js';
import { STUDIES } from './covering-systems.js';
import { forEachPath } from './paths.js';

/** For each transition of each machine, the shortest scenario that takes it in any of the studies. */
export function shortestScenarios(): TransitionScenarios {
  const shortest: Record<string, Scenario> = {};
  const taken: string[] = [];
  const model = createModelKernel({ onTransitions: (ids) => taken.push(...ids) });
  for (const study of STUDIES) {
    forEachPath(model, study, (scenario) => {
      for (const id of taken.splice(0)) {
        if (!(id in shortest) || scenario.steps.length < shortest[id].steps.length) shortest[id] = scenario;
      }
    });
  }
  return shortest;
}
