// The search runs on the numbered model. This repeats its transitions on the kernels themselves, in rounds that start
// small, so that a fault near boot is found early.

import { setImmediate, setTimeout } from 'node:timers/promises';
import type { IntList } from '../int-list.js';
import type { Search, Transitions } from '../search.js';
import type { Kernels } from './steered.js';
import type { Threads } from './threads.js';
import { CONTROL, firstAtLeast, NO_FAILURE, type Round, type Tree, TreeWalk } from './tree-walk.js';

export interface CheckOptions {
  readonly threads?: Threads;
  /** Is told how many transitions have been run in all, and says whether to stop. */
  readonly interrupt: (transitions: number) => boolean;
}

const FIRST_ROUND: number = 256;
// A round goes again through the ancestors of its states, which costs little if it is much larger than the last.
const GROWTH: number = 16;
const YIELD_INTERVAL_MS: number = 20;

export class KernelCheck {
  transitions: number = 0;
  /** The first transition that fails. */
  failed: { readonly state: number; readonly move: number } | undefined;

  constructor(
    private readonly kernels: Kernels,
    private readonly search: Search,
    private readonly options: CheckOptions,
  ) {}

  /** False if one fails, or if it is interrupted. */
  async run(transitions: Transitions): Promise<boolean> {
    const { threads } = this.options;
    const helpers = threads?.engage(transitions.moves.length) ? threads : undefined;
    const tree = treeOf(this.search, transitions, helpers !== undefined);
    const end = tree.firstState + tree.firstEdges.length - 1;
    const before = this.transitions;
    for (let from = tree.firstState; from < end; ) {
      const to = Math.min(end, Math.max(FIRST_ROUND, from * GROWTH));
      const control = new Int32Array(new SharedArrayBuffer(4 * CONTROL.size));
      control[CONTROL.failedEdge] = NO_FAILURE;
      await this.runRound({ tree, from, to, control }, helpers);
      const edge = control[CONTROL.failedEdge];
      if (edge !== NO_FAILURE) {
        this.failed = {
          state: tree.firstState + firstAtLeast(tree.firstEdges, edge + 1) - 1,
          move: tree.edgeMoves[edge],
        };
        this.transitions = before + edge;
        return false;
      }
      this.transitions += control[CONTROL.transitions];
      if (control[CONTROL.stopped] === 1) return false;
      from = to;
    }
    return true;
  }

  private async runRound(round: Round, helpers: Threads | undefined): Promise<void> {
    const { control } = round;
    const watch = (): void => {
      if (this.options.interrupt(this.transitions + control[CONTROL.transitions]))
        Atomics.store(control, CONTROL.stopped, 1);
    };
    const walk = new TreeWalk(this.kernels, round, watch);
    await helpers?.offer(round);
    // The threads are handed their work by the event loop.
    for (let yielded = 0; walk.walkPiece(); ) {
      if (helpers === undefined || performance.now() < yielded + YIELD_INTERVAL_MS) continue;
      await setImmediate();
      yielded = performance.now();
    }
    while (Atomics.load(control, CONTROL.finished) < walk.tops && helpers?.error === undefined) {
      await setTimeout(1);
      watch();
    }
    if (helpers?.error !== undefined) throw helpers.error;
  }
}

function treeOf({ graph, space }: Search, { firstState, firstEdges, moves }: Transitions, shared: boolean): Tree {
  const array = ({ items, length }: IntList): Int32Array => {
    if (!shared) return items.subarray(0, length);
    const copy = new Int32Array(new SharedArrayBuffer(4 * length));
    copy.set(items.subarray(0, length));
    return copy;
  };
  return {
    system: space.system,
    normalised: space.numbered.normalised,
    moves: space.moves,
    parents: array(graph.parents),
    parentMoves: array(graph.parentMoves),
    firstState,
    firstEdges: array(firstEdges),
    edgeMoves: array(moves),
  };
}
