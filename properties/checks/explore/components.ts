// Finds the strongly connected components of a graph: the largest sets of states that can all reach each other. With the
// edges a -> b, b -> a and b -> c, they are {c}, numbered 1, and {a, b}, numbered 2.
//
// This is Tarjan's algorithm with explicit stacks, as a path may be millions of states long.

import type { Graph } from './graph.js';

/** Part of a graph: some of its expanded states, and some of the edges between them. */
export interface Region {
  /** 1 for a state that belongs. As long as the graph has states. */
  readonly states: Uint8Array;
  allows(state: number, move: number, target: number): boolean;
}

export interface Components {
  /** By state, from 1; 0 outside the region. An edge never leads to a higher number. */
  readonly numbers: Int32Array;
  /** The region's states, by rising number. */
  readonly order: Int32Array;
  readonly count: number;
}

export const STATES_PER_LOOK: number = 0x4000;

export function components(graph: Graph, region: Region): Components {
  const { size } = graph.store;
  const [firstEdges, targets, moves] = [graph.firstEdges.items, graph.targets.items, graph.moves.items];
  const [numbers, order, visited, lowest, nextEdge, path, open] = Array.from({ length: 7 }, () => new Int32Array(size));
  let [visits, count, ordered, pathLength, openLength] = [0, 0, 0, 0, 0];

  const visit = (state: number): void => {
    if (visits % STATES_PER_LOOK === 0) graph.watchTime();
    visited[state] = ++visits;
    lowest[state] = visits;
    nextEdge[state] = firstEdges[state];
    path[pathLength++] = state;
    open[openLength++] = state;
  };

  const leave = (state: number): void => {
    if (--pathLength > 0) lowest[path[pathLength - 1]] = Math.min(lowest[path[pathLength - 1]], lowest[state]);
    if (lowest[state] !== visited[state]) return;
    count++;
    while (numbers[state] === 0) {
      order[ordered++] = open[--openLength];
      numbers[open[openLength]] = count;
    }
  };

  const follow = (state: number, edge: number): void => {
    const target = targets[edge];
    if (region.states[target] === 0 || numbers[target] !== 0 || !region.allows(state, moves[edge], target)) return;
    if (visited[target] === 0) visit(target);
    else lowest[state] = Math.min(lowest[state], visited[target]);
  };

  for (let root = 0; root < size; root++) {
    if (region.states[root] === 1 && visited[root] === 0) visit(root);
    while (pathLength > 0) {
      const state = path[pathLength - 1];
      if (nextEdge[state] < firstEdges[state + 1]) follow(state, nextEdge[state]++);
      else leave(state);
    }
  }
  return { numbers, order: order.subarray(0, ordered), count };
}

export function statesWhere(graph: Graph, test: (state: number) => boolean): Uint8Array {
  graph.watchTime();
  const states = new Uint8Array(graph.store.size);
  for (let state = 0; state < graph.expanded; state++) if (test(state)) states[state] = 1;
  return states;
}

/** Those of `states` from which no path leads out of them. */
export function traps(graph: Graph, states: Uint8Array): Uint8Array {
  const { numbers, order, count } = components(graph, { states, allows: () => true });
  const escapes = new Uint8Array(count + 1);
  escapes[0] = 1;
  for (const state of order) {
    if (graph.someEdge(state, (_, target) => escapes[numbers[target]] === 1)) escapes[numbers[state]] = 1;
  }
  return statesWhere(graph, (state) => escapes[numbers[state]] === 0);
}
