import { IntList } from './int-list.js';
import { StateStore } from './store.js';

export const NO_PARENT: number = -1;

/** The states found so far, numbered breadth first from 0, and the edges of those that were expanded. */
export class Graph {
  readonly store: StateStore;
  /** How each state was first reached. The states after boot come first, and have `NO_PARENT`. */
  readonly parents: IntList = new IntList();
  readonly parentMoves: IntList = new IntList();
  /** A state's edges run from its entry here to the next state's. */
  readonly firstEdges: IntList = new IntList();
  readonly targets: IntList = new IntList();
  readonly moves: IntList = new IntList();
  /** Whatever walks the graph calls this every so often. It throws to end the walk. */
  watchTime: () => void = (): void => {};

  constructor(width: number) {
    this.store = new StateStore(width);
    this.firstEdges.push(0);
  }

  /** States from this number on have no edges yet. */
  get expanded(): number {
    return this.firstEdges.length - 1;
  }

  /** A shortest way from boot: the state after boot that it starts from, and its moves. */
  pathTo(state: number): { root: number; moves: number[] } {
    const moves: number[] = [];
    let root = state;
    for (; this.parents.items[root] !== NO_PARENT; root = this.parents.items[root]) {
      moves.push(this.parentMoves.items[root]);
    }
    return { root, moves: moves.reverse() };
  }

  someEdge(state: number, test: (move: number, target: number) => boolean): boolean {
    const firstEdges = this.firstEdges.items;
    for (let edge = firstEdges[state]; edge < firstEdges[state + 1]; edge++) {
      if (test(this.moves.items[edge], this.targets.items[edge])) return true;
    }
    return false;
  }
}
