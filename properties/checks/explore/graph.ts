import { IntList } from './int-list.js';
import { StateStore } from './store.js';

/** The states found so far, numbered breadth first from 0, and the edges of those that were expanded. */
export class Graph {
  readonly store: StateStore;
  /** How each state was first reached. */
  readonly parents: IntList = new IntList();
  readonly parentMoves: IntList = new IntList();
  /** A state's edges run from its entry here to the next state's. */
  readonly firstEdges: IntList = new IntList();
  readonly targets: IntList = new IntList();
  readonly moves: IntList = new IntList();

  constructor(width: number) {
    this.store = new StateStore(width);
    this.firstEdges.push(0);
  }

  /** States from this number on have no edges yet. */
  get expanded(): number {
    return this.firstEdges.length - 1;
  }

  /** A shortest sequence of moves from boot. */
  pathTo(state: number): number[] {
    const path: number[] = [];
    for (let at = state; at !== 0; at = this.parents.items[at]) path.push(this.parentMoves.items[at]);
    return path.reverse();
  }

  someEdge(state: number, test: (move: number, target: number) => boolean): boolean {
    const firstEdges = this.firstEdges.items;
    for (let edge = firstEdges[state]; edge < firstEdges[state + 1]; edge++) {
      if (test(this.moves.items[edge], this.targets.items[edge])) return true;
    }
    return false;
  }
}
