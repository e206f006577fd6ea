import type { Graph } from '../graph.js';
import { promisesOfRules } from '../liveness.js';
import { type Checked, checkDelays } from '../property.js';
import { checkDeadlock, starvation, watchTasks } from './blocking.js';
import type { DesignSpace } from './design-space.js';
import { livelock } from './livelock.js';
import { checkSafeguard, safeguardsOf } from './safety.js';

/** One at a time, so that those that are done are kept when the time runs out. */
export function* checkDesign(graph: Graph, space: DesignSpace): Generator<Checked> {
  for (const safeguard of safeguardsOf(space)) yield checkSafeguard(graph, space, safeguard);
  const watched = watchTasks(graph, space);
  yield checkDeadlock(graph, watched);
  yield { ...checkDelays(graph, space, starvation(graph, space, watched)), atStake: true };
  yield checkDelays(graph, space, livelock(graph, space, watched));
  // These are about the scheduler, which a reduced search leaves out.
  if (!space.reduced) for (const promise of promisesOfRules(graph, space)) yield checkDelays(graph, space, promise);
}
