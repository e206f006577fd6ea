import { expect, test, vi } from 'vitest';
import { Graph } from './graph.js';
import { findLasso } from './lasso.js';
import { TICK } from './space.js';

// A design has a demand for each task, so asking all of them everywhere takes minutes with 255 tasks.
test('a demand is not asked about states that no loop of ticks passes', () => {
  const graph = new Graph(1);
  for (const [state, target] of [1, 2, 2].entries()) {
    graph.store.add(Int32Array.of(state), 3);
    graph.targets.push(target);
    graph.moves.push(TICK);
    graph.firstEdges.push(state + 1);
  }
  const isDue = vi.fn((_state: number) => false);
  const region = { states: Uint8Array.of(1, 1, 1), allows: () => true };
  expect(
    findLasso(graph, region, [
      { isDue: () => true, serves: () => true },
      { isDue, serves: () => false },
    ]),
  ).toEqual({ state: 2, loop: [TICK] });
  expect(new Set(isDue.mock.calls.flat())).toEqual(new Set([2]));
});
