// The bounds on which the verdict rests: the time with interrupts off and the depth of both stacks, on every path of
// every call and interrupt. An interrupt is tried at each depth of each stack at which interrupts are ever on, also
// within an interrupt. So frames that could pile up do.

import { type Lost, StackLost } from './effects.js';
import { Graph, type Node, pathTo, reachable, remarkAt } from './graph.js';
import { longestStretch, type Stretches } from './interrupts-off.js';
import {
  ALL_VECTORS,
  interrupted,
  type PathStep,
  type Program,
  type Remark,
  taskState,
  type Worst,
} from './program.js';
import type { State } from './state.js';

export interface Paths extends Stretches {
  readonly taskStack: Worst;
  readonly systemStack: Worst;
  /** Where a path could not be followed. */
  readonly lost: readonly Remark[];
  /** The same, where a stack is out of balance or grows without end. */
  readonly stackLost: readonly Remark[];
  /** Whether a stack outgrew its limit, so that no interrupt was tried on top of it. */
  readonly overflows: boolean;
  readonly nodes: readonly Node[];
}

const MOST_REMARKS = 5;

export function analysePaths(program: Program): Paths {
  const { parents, entries, overflows } = exploreAll(program);
  const nodes = [...parents.keys()];
  const deepest = (onTask: boolean): Worst => {
    const depth = ({ state }: Node): number => (state.onTask === onTask ? state.stack.length : 0);
    const last = nodes.reduce((one: Node, other: Node): Node => (depth(other) > depth(one) ? other : one));
    return { value: depth(last), path: pushesOn(pathTo(last, parents), entries) };
  };
  const remarks = (ofStack: boolean): Remark[] => {
    const stuck = nodes.filter(
      ({ lost }: Node): boolean => lost !== undefined && lost instanceof StackLost === ofStack,
    );
    const oneEach = new Map(stuck.map((node: Node): [number, Node] => [node.state.pc, node]));
    return [...oneEach.values()]
      .slice(0, MOST_REMARKS)
      .map((node: Node) => remarkAt(node, (node.lost as Lost).message, parents));
  };
  return {
    ...longestStretch(program, nodes, entries),
    taskStack: deepest(true),
    systemStack: deepest(false),
    lost: remarks(false),
    stackLost: remarks(true),
    overflows,
    nodes,
  };
}

type Parents = Map<Node, Node | null>;

function exploreAll(program: Program): { parents: Parents; entries: Set<Node>; overflows: boolean } {
  const graph = new Graph(program);
  const roots = graph.explore([taskState(), ...program.taskCallStates()]);
  const causes = new Map<Node, Node>();
  const tried = new Set<number>();
  let overflows = false;
  for (;;) {
    const parents = reachable([...roots, ...causes.keys()]);
    const before = causes.size;
    for (const node of parents.keys()) {
      const { interrupts, sp, onTask, stack } = node.state;
      if (interrupts !== 'on' || tried.has(sp)) continue;
      tried.add(sp);
      if (stack.length > (onTask ? program.stackReserve : 0x10000 - program.systemStack)) overflows = true;
      else {
        const entries = graph.explore(ALL_VECTORS.map((vector: number): State => interrupted(node.state, vector)));
        for (const entry of entries) causes.set(entry, node);
      }
    }
    if (causes.size === before)
      return { parents: withCauses(roots, causes), entries: new Set(causes.keys()), overflows };
  }
}

/** As `reachable`, with an edge from where each interrupt was tried to its vector. */
function withCauses(roots: readonly Node[], causes: ReadonlyMap<Node, Node>): Parents {
  const parents = reachable(roots);
  for (const [entry, cause] of causes) {
    for (const [node, parent] of reachable([entry])) if (!parents.has(node)) parents.set(node, parent ?? cause);
  }
  return parents;
}

/** The steps of a path that put there what its last stack holds at its end. */
function pushesOn(path: readonly Node[], entries: ReadonlySet<Node>): PathStep[] {
  const { onTask } = path[path.length - 1].state;
  const depths = path.map(({ state }: Node): number => (onTask ? state.taskStack : state.systemStack).length);
  const pushes: PathStep[] = [];
  for (let at = path.length - 1, total = depths[at]; at > 0; at--) {
    if (depths[at - 1] >= total) continue;
    pushes.unshift({ address: entries.has(path[at]) ? 'interrupt' : path[at - 1].state.pc, total });
    total = depths[at - 1];
  }
  return pushes;
}
