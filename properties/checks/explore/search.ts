// Breadth-first search, so that whatever is found first is found by a shortest path. It can be paused and run on.

import { Graph, NO_PARENT } from './graph.js';
import { IntList } from './int-list.js';
import type { Limits } from './result.js';
import { OUT_OF_BOUNDS, type StateSpace, TICK } from './space.js';
import { ABSENT } from './store.js';

export interface SearchOptions {
  readonly maxStates?: number;
  /** Called every so often. Names the limit that has been reached, if one has. */
  readonly interrupt?: (search: Search) => keyof Limits | undefined;
}

/** What ended a search: a limit, a move on which the model threw, or null for the lack of states. */
export type Stop = keyof Limits | 'fault' | null;

/** The moves that were made from some consecutive states, laid out like a graph's edges. */
export interface Transitions {
  readonly firstState: number;
  readonly firstEdges: IntList;
  readonly moves: IntList;
}

const TRANSITIONS_PER_INTERRUPT = 512;

export class Search {
  readonly graph: Graph;
  transitions: number = 0;
  depth: number = 0;
  /** Where the model threw. */
  faulty: { readonly state: number; readonly move: number } | undefined;
  /** Those of the last `run`, if the graph leaves some out. */
  private latest: Transitions | undefined;
  private readonly vector: Int32Array;
  private layerEnd: number;
  private nextInterrupt: number = TRANSITIONS_PER_INTERRUPT;

  constructor(
    readonly space: StateSpace,
    private readonly options: SearchOptions = {},
    initials: StateSpace['initials'] = space.initials,
  ) {
    this.graph = new Graph(initials[0].length);
    this.vector = new Int32Array(initials[0].length);
    for (const initial of initials) {
      if (this.graph.store.add(Int32Array.from(initial), initials.length) < this.graph.parents.length) continue;
      this.graph.parents.push(NO_PARENT);
      this.graph.parentMoves.push(TICK);
    }
    this.layerEnd = this.graph.store.size;
  }

  /** Goes on until it stops, or gives `paused` once it has made `quota` transitions in all. */
  run(quota: number = Number.POSITIVE_INFINITY): Stop | 'paused' {
    const { graph } = this;
    for (let state = graph.expanded; state < graph.store.size; state++) {
      if (this.transitions >= quota) return 'paused';
      if (state === this.layerEnd) [this.layerEnd, this.depth] = [graph.store.size, this.depth + 1];
      const stop = this.expand(state);
      this.latest?.firstEdges.push(this.latest.moves.length);
      if (stop !== undefined) return stop;
    }
    return null;
  }

  /** A list that receives every transition from now on, also those that the graph has no use for. */
  record(): Transitions {
    this.latest = { firstState: this.graph.expanded, firstEdges: new IntList(), moves: new IntList() };
    this.latest.firstEdges.push(0);
    return this.latest;
  }

  private expand(state: number): Stop | undefined {
    const { graph, space, vector } = this;
    const { choices } = space.numbered;
    choices.set([]);
    graph.store.copy(state, vector);
    for (const action of space.actions(vector)) {
      do {
        graph.store.copy(state, vector);
        const stop = this.limitReached() ?? this.tryAction(state, action);
        if (stop !== undefined) return stop;
      } while (choices.next());
    }
    graph.firstEdges.push(graph.targets.length);
    return undefined;
  }

  /** Asked between moves and not between states, as expanding one state of a large system can take minutes. */
  private limitReached(): keyof Limits | undefined {
    if (this.transitions < this.nextInterrupt) return undefined;
    this.nextInterrupt = this.transitions + TRANSITIONS_PER_INTERRUPT;
    return this.options.interrupt?.(this);
  }

  private tryAction(state: number, action: number): 'states' | 'fault' | undefined {
    const { graph, space, vector } = this;
    let move: number;
    try {
      move = space.apply(action, vector);
    } catch {
      // The path is run again from boot, which says what went wrong.
      this.faulty = { state, move: action };
      return 'fault';
    }
    if (move === OUT_OF_BOUNDS) return undefined;
    const known = graph.store.size;
    const { maxStates = Number.POSITIVE_INFINITY } = this.options;
    const target = graph.store.equals(state, vector) ? state : graph.store.add(vector, maxStates);
    if (target === ABSENT) return 'states';
    this.transitions++;
    this.latest?.moves.push(move);
    if (target === known) {
      graph.parents.push(state);
      graph.parentMoves.push(move);
    }
    if (target !== state || action === TICK || space.keepsStutters) {
      graph.targets.push(target);
      graph.moves.push(move);
    }
    return undefined;
  }
}
