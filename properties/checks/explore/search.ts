// Breadth-first search, so that whatever is found first is found by a shortest path.

import { Graph } from './graph.js';
import type { FindingKind, Limits } from './result.js';
import { type Hazard, type StateSpace, TICK } from './space.js';
import { ABSENT } from './store.js';

/** Checks each transition that the search takes. */
export interface TransitionCheck {
  /** Goes to the next state to expand. States are entered in the order in which they were found. */
  enter(): void;
  /** Makes a move from the state that was entered. False if anything is wrong. */
  check(move: number, findsNewState: boolean): boolean;
}

export interface SearchOptions {
  readonly maxStates?: number;
  readonly transitionCheck?: TransitionCheck;
  /** Called every so often. Names the limit that has been reached, if one has. */
  readonly interrupt?: (search: Search) => keyof Limits | undefined;
}

const TRANSITIONS_PER_INTERRUPT = 512;

export class Search {
  readonly graph: Graph;
  transitions: number = 0;
  depth: number = 0;
  /** The first of each kind, with the moves that lead to it. */
  readonly hazards: Map<FindingKind, Hazard & { readonly path: readonly number[] }> = new Map();
  /** The moves that lead to a transition that failed its check, or on which the model threw. */
  faultyPath: readonly number[] | undefined;
  private readonly vector: Int32Array;
  private nextInterrupt: number = TRANSITIONS_PER_INTERRUPT;

  constructor(
    private readonly space: StateSpace,
    private readonly options: SearchOptions = {},
  ) {
    this.graph = new Graph(space.initial.length);
    this.vector = Int32Array.from(space.initial);
    this.graph.store.add(this.vector, 1);
    this.graph.parents.push(0);
    this.graph.parentMoves.push(TICK);
    const hazard = space.hazard?.(this.vector);
    if (hazard !== undefined) this.hazards.set(hazard.kind, { ...hazard, path: [] });
  }

  /** Gives what stopped it, or null if no state is left. */
  run(): keyof Limits | 'fault' | null {
    const { store } = this.graph;
    let layerEnd = 1;
    for (let state = 0; state < store.size; state++) {
      if (state === layerEnd) [layerEnd, this.depth] = [store.size, this.depth + 1];
      const stop = this.expand(state);
      if (stop !== undefined) return stop;
    }
    return null;
  }

  private expand(state: number): keyof Limits | 'fault' | undefined {
    const { graph, space, vector } = this;
    this.options.transitionCheck?.enter();
    graph.store.copy(state, vector);
    for (const move of space.moves(vector)) {
      graph.store.copy(state, vector);
      const stop = this.limitReached() ?? this.tryMove(state, move);
      if (stop === 'fault') this.faultyPath = [...graph.pathTo(state), move];
      if (stop !== undefined) return stop;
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

  private tryMove(state: number, move: number): 'states' | 'fault' | undefined {
    const { graph, space, vector } = this;
    const { transitionCheck, maxStates = Number.POSITIVE_INFINITY } = this.options;
    try {
      if (!space.apply(move, vector)) return undefined;
    } catch {
      // The path is run again from boot, which says what went wrong.
      return 'fault';
    }
    const known = graph.store.size;
    const target = graph.store.equals(state, vector) ? state : graph.store.add(vector, maxStates);
    if (target === ABSENT) return 'states';
    this.transitions++;
    if (target === known) {
      graph.parents.push(state);
      graph.parentMoves.push(move);
    }
    if (target !== state || move === TICK || space.keepsStutters) {
      graph.targets.push(target);
      graph.moves.push(move);
    }
    if (transitionCheck?.check(move, target === known) === false) return 'fault';
    const hazard = space.hazard?.(vector);
    if (hazard !== undefined && !this.hazards.has(hazard.kind)) {
      this.hazards.set(hazard.kind, { ...hazard, path: [...graph.pathTo(state), move] });
    }
    return undefined;
  }
}
