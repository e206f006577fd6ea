// The longest path through a graph in which some instructions run at most so often, as a formula in those limits.
//
// It is Lagrangian relaxation. Take a price off the cost of each limited instruction, just enough that no cycle gains
// any more. Then the longest path is finite, and no real run costs more than that path plus each price times its limit.
// A loop of 25 T-states whose head runs at most `classes` times gets the price 25, and adds 25 * classes.

import { type CountBound, evaluate, type Linear } from '../../../../emulator/cpu/index.js';
import { MAX_PRIORITIES, MAX_TASKS } from '../../../../model/vocabulary/index.js';
import type { Edge, Node } from './graph.js';
import { isReturnAddress } from './values.js';

export interface Leg {
  readonly node: Node;
  readonly states: number;
}

export interface Longest {
  /** The path, which goes round no limited loop, and `loops`, which adds those. */
  readonly legs: readonly Leg[];
  readonly states: number;
  readonly loops: Linear;
  readonly nodes: readonly Node[];
}

export interface Endless {
  /** A cycle with no limited instruction on it, from the loop's first instruction on. */
  readonly cycle: readonly Leg[];
}

export interface PathProblem {
  readonly start: Node;
  /** Paths end in these nodes, at the cost given. Undefined for any other. */
  end(node: Node): number | undefined;
  readonly counts: ReadonlyMap<number, CountBound>;
  /** A cycle through such a node begins a new step each time round, so that no limit holds for it. */
  restarts?(node: Node): boolean;
}

interface Label {
  readonly node: Node;
  cost: number;
  from?: Label;
  /** Of the edge from there. */
  states: number;
}

export const atLargest = (limit: Linear): number => evaluate(limit, MAX_TASKS, MAX_TASKS, MAX_PRIORITIES);

/** Undefined if no path ends. */
export function longestPath(problem: PathProblem): Longest | Endless | undefined {
  const nodes = inOrder(problem);
  const prices = new Map<CountBound, number>();
  const boundOf = ({ node }: Leg): CountBound | undefined => problem.counts.get(node.state.pc);
  const cost = (leg: Leg): number => leg.states - (prices.get(boundOf(leg) as CountBound) ?? 0);
  for (;;) {
    const found = relax(nodes, problem, cost);
    if (!('cycle' in found)) return best(found, nodes, problem, prices);
    const bounds = found.cycle.flatMap((leg: Leg): CountBound | [] => boundOf(leg) ?? []);
    if (bounds.length === 0 || found.cycle.some(({ node }: Leg) => problem.restarts?.(node)))
      return { cycle: fromHead(found.cycle) };
    const [least] = bounds.toSorted((one, other) => atLargest(one.limit) - atLargest(other.limit));
    const gain = found.cycle.reduce((sum: number, leg: Leg): number => sum + cost(leg), 0);
    const passes = bounds.filter((bound: CountBound): boolean => bound === least).length;
    prices.set(least, (prices.get(least) ?? 0) + Math.ceil(gain / passes));
  }
}

function edgesOf(node: Node, { start, end }: PathProblem): readonly Edge[] {
  return node === start || end(node) === undefined ? node.edges : [];
}

/** Reverse postorder, in which one round of relaxation settles all that has no cycle. */
function inOrder(problem: PathProblem): Node[] {
  const order: Node[] = [];
  const seen = new Set([problem.start]);
  const open = [{ node: problem.start, next: 0 }];
  for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
    const to = edgesOf(top.node, problem)[top.next++]?.to;
    if (to === undefined) order.push((open.pop() as typeof top).node);
    else if (!seen.has(to) && seen.add(to)) open.push({ node: to, next: 0 });
  }
  return order.reverse();
}

/** Bellman and Ford's method. The labels of the paths' ends are apart from the others, as a path may end where it began. */
function relax(nodes: readonly Node[], problem: PathProblem, cost: (leg: Leg) => number): Label[] | Endless {
  const labels = new Map(nodes.map((node: Node): [Node, Label] => [node, { node, cost: -Infinity, states: 0 }]));
  const ends = new Map<Node, Label>();
  (labels.get(problem.start) as Label).cost = 0;
  for (let changed = true; changed; ) {
    changed = false;
    for (const from of labels.values()) {
      for (const { to, states } of edgesOf(from.node, problem)) {
        const kept = problem.end(to) === undefined ? labels : ends;
        if (!kept.has(to)) kept.set(to, { node: to, cost: -Infinity, states: 0 });
        const label = kept.get(to) as Label;
        const sum = from.cost + cost({ node: from.node, states });
        if (sum <= label.cost) continue;
        Object.assign(label, { cost: sum, from, states });
        changed = true;
      }
    }
    const cycle = changed ? cycleAmong([...labels.values()]) : undefined;
    if (cycle) return { cycle };
  }
  return [...ends.values()];
}

/** Labels that lead back to themselves lie on a cycle that gains. */
function cycleAmong(labels: readonly Label[]): Leg[] | undefined {
  const walks = new Map<Label, Label>();
  for (const first of labels) {
    let at: Label | undefined = first;
    for (; at !== undefined && !walks.has(at); at = at.from) walks.set(at, first);
    if (at !== undefined && walks.get(at) === first) return legsTo(at);
  }
  return undefined;
}

/** The head is taken to be the lowest address in the outermost routine. */
function fromHead(cycle: readonly Leg[]): Leg[] {
  const ranks = cycle.map(
    ({ node: { state } }: Leg) => state.stack.filter(isReturnAddress).length * 0x10000 + state.pc,
  );
  const head = ranks.indexOf(ranks.reduce((one: number, other: number): number => Math.min(one, other)));
  return [...cycle.slice(head), ...cycle.slice(0, head)];
}

function legsTo(last: Label): Leg[] {
  const legs: Leg[] = [];
  for (let at = last; at.from !== undefined && (at !== last || legs.length === 0); at = at.from) {
    legs.push({ node: at.from.node, states: at.states });
  }
  return legs.reverse();
}

function best(
  ends: readonly Label[],
  nodes: readonly Node[],
  { end }: PathProblem,
  prices: ReadonlyMap<CountBound, number>,
): Longest | undefined {
  const total = ({ node, cost }: Label): number => cost + (end(node) as number);
  const [last] = ends.toSorted((one: Label, other: Label): number => total(other) - total(one));
  if (last === undefined) return undefined;
  const sum = (name: keyof Linear): number =>
    [...prices].reduce((all: number, [{ limit }, price]: [CountBound, number]) => all + price * limit[name], 0);
  const loops = { constant: sum('constant'), tasks: sum('tasks'), others: sum('others'), classes: sum('classes') };
  return { legs: legsTo(last), states: total(last), loops, nodes };
}
