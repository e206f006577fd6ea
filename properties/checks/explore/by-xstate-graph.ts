// The same search by @xstate/graph, on whole kernel states and without the numbered model. Tests compare its counts
// with ours, and the benchmark its speed.

import { getAdjacencyMap } from '@xstate/graph';
import type { InspectableKernel, KernelState } from '../../../model/vocabulary/index.js';
import type { OpenSpace } from './open-space.js';
import { walkOf } from './paths/logic.js';

export function countByXStateGraph(
  kernel: InspectableKernel,
  space: OpenSpace,
): { states: number; transitions: number } {
  const { system, steps } = space;
  let arrivals = 0;
  const isInBounds = ({ semaphores }: KernelState): boolean => {
    const allowed = semaphores.every(({ count }, index) => space.allowsCount(count, system.semaphores[index].count));
    if (allowed) arrivals++;
    return allowed;
  };
  const { logic, options } = walkOf(kernel, system, steps, { isInBounds, skipIdleCalls: true });
  const states = Object.keys(getAdjacencyMap(logic, options)).length;
  // The first arrival is the boot.
  return { states, transitions: arrivals - 1 };
}
