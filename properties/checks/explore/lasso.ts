// Looks for a lasso: a path from boot (the stem) and then a loop that stays in a region for ever and is fair.
//
// Every loop lies within one strongly connected component. If a state is due something that no edge of its component
// serves, no fair loop passes through it. Such states are removed and the components are found again, until nothing more
// is removed. Any component that is left holds a fair loop.
//
// For example, ticks are always due. A component whose edges are all calls serves no tick, so all of it is removed.

import { components, type Region, STATES_PER_LOOK } from './components.js';
import type { Graph } from './graph.js';

/** Strong fairness: a run that passes states that are due infinitely often must take moves that serve infinitely often. */
export interface Fairness {
  isDue(state: number): boolean;
  serves(state: number, move: number): boolean;
}

export interface Lasso {
  /** Where the loop starts and ends. */
  readonly state: number;
  readonly loop: readonly number[];
}

interface Edge {
  readonly state: number;
  readonly move: number;
  readonly target: number;
}

type EdgeTest = (state: number, move: number, target: number) => boolean;

/** The lasso with the shortest stem, if there is one. The first condition must always be due, so that a loop has a move. */
export function findLasso(graph: Graph, region: Region, fairness: readonly Fairness[]): Lasso | undefined {
  const states = region.states.slice();
  for (let start = states.indexOf(1); start >= 0; start = states.indexOf(1)) {
    const { numbers, order, count } = components(graph, { states, allows: region.allows });
    const isInner: EdgeTest = (state, move, target) =>
      numbers[state] === numbers[target] && region.allows(state, move, target);
    // Each condition looks only at the states that the earlier ones kept, which is much quicker with many tasks.
    const fair = fairness.reduce((left: Int32Array, { isDue, serves }: Fairness): Int32Array => {
      if (left.length === 0) return left;
      graph.watchTime();
      const served = new Uint8Array(count + 1);
      for (const state of left) {
        if (served[numbers[state]] === 1) continue;
        if (graph.someEdge(state, (move, target) => serves(state, move) && isInner(state, move, target))) {
          served[numbers[state]] = 1;
        }
      }
      return left.filter((state) => served[numbers[state]] === 1 || !isDue(state));
    }, order);
    if (fair.length === order.length) return { state: start, loop: fairLoop(graph, start, isInner, fairness) };
    states.fill(0);
    for (const state of fair) states[state] = 1;
  }
  return undefined;
}

function fairLoop(graph: Graph, start: number, isInner: EdgeTest, fairness: readonly Fairness[]): number[] {
  const loop: Edge[] = [];
  const returns: EdgeTest = (_state, _move, target) => target === start;
  for (;;) {
    const at = loop.at(-1)?.target ?? start;
    const owed = fairness.find(
      ({ isDue, serves }) =>
        (isDue(start) || loop.some(({ target }) => isDue(target))) &&
        !loop.some(({ state, move }) => serves(state, move)),
    );
    if (owed === undefined && at === start) return loop.map(({ move }) => move);
    for (const edge of shortestWalk(graph, at, isInner, owed?.serves ?? returns)) loop.push(edge);
  }
}

/** From `start` along inner edges, ending with one that is a goal. */
function shortestWalk(graph: Graph, start: number, isInner: EdgeTest, isGoal: EdgeTest): Edge[] {
  const arrivals = new Map<number, Edge | undefined>([[start, undefined]]);
  let last: Edge | undefined;
  for (const state of arrivals.keys()) {
    const found = graph.someEdge(state, (move, target) => {
      if (!isInner(state, move, target)) return false;
      last = { state, move, target };
      if (!arrivals.has(target)) arrivals.set(target, last);
      return isGoal(state, move, target);
    });
    if (found) break;
    if (state % STATES_PER_LOOK === 0) graph.watchTime();
  }
  const walk: Edge[] = [];
  for (let edge = last; edge !== undefined; edge = arrivals.get(edge.state)) walk.push(edge);
  return walk.reverse();
}
