// The search runs on the numbered model. This repeats its transitions on the kernels themselves, in rounds that start
// small, so that a fault near boot is found early. Other threads start on a round as soon as it is added, and the main
// one joins them when it has nothing else to do.

import { setTimeout } from 'node:timers/promises';
import { letOthersRun } from '../budget.js';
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

export class KernelCheck {
  transitions: number = 0;
  /** The first transition that fails. */
  failed: { readonly state: number; readonly move: number } | undefined;
  /** Whether rounds were given up. */
  stopped: boolean = false;
  /** For each call of `add` that is not finished, its rounds. */
  private readonly stages: Round[][] = [];

  constructor(
    private readonly kernels: Kernels,
    private readonly search: Search,
    private readonly options: CheckOptions,
  ) {}

  async add(transitions: Transitions): Promise<void> {
    const { threads } = this.options;
    const helpers = threads?.engage(transitions.moves.length) ? threads : undefined;
    const tree = treeOf(this.search, transitions, helpers !== undefined);
    const end = tree.firstState + tree.firstEdges.length - 1;
    const rounds: Round[] = [];
    for (let from = tree.firstState; from < end; from = rounds[rounds.length - 1].to) {
      const control = new Int32Array(new SharedArrayBuffer(4 * CONTROL.size));
      control[CONTROL.failedEdge] = NO_FAILURE;
      rounds.push({ tree, from, to: Math.min(end, Math.max(FIRST_ROUND, from * GROWTH)), control });
    }
    this.stages.push(rounds);
    await helpers?.offer(rounds);
  }

  /** Finishes what was added, but for the last `kept` stages. Gives up if a transition fails or it is interrupted. */
  async finish(kept: number = 0): Promise<void> {
    while (this.stages.length > kept) {
      const [round] = this.stages[0];
      if (round === undefined) {
        this.stages.shift();
        continue;
      }
      await this.join(round);
      if (round.control[CONTROL.stopped] === 1 || round.control[CONTROL.failedEdge] !== NO_FAILURE) {
        for (const each of this.cancel()) this.count(each);
      } else this.count(this.stages[0].shift() as Round);
    }
  }

  /** Stops the other threads, and gives the rounds that were not finished. */
  cancel(): Round[] {
    const rounds = this.stages.splice(0).flat();
    for (const { control } of rounds) Atomics.store(control, CONTROL.stopped, 1);
    this.stopped = true;
    return rounds;
  }

  private count({ tree: { firstState, firstEdges, edgeMoves }, from, control }: Round): void {
    if (this.failed !== undefined) return;
    const edge = control[CONTROL.failedEdge];
    this.transitions += edge === NO_FAILURE ? control[CONTROL.transitions] : edge - firstEdges[from - firstState];
    if (edge !== NO_FAILURE)
      this.failed = { state: firstState + firstAtLeast(firstEdges, edge + 1) - 1, move: edgeMoves[edge] };
  }

  private async join(round: Round): Promise<void> {
    const { threads, interrupt } = this.options;
    const { control } = round;
    const watch = (): void => {
      if (interrupt(this.transitions + control[CONTROL.transitions])) Atomics.store(control, CONTROL.stopped, 1);
    };
    const walk = new TreeWalk(this.kernels, round, watch);
    while (walk.walkPiece()) await letOthersRun();
    while (Atomics.load(control, CONTROL.finished) < walk.tops && threads?.error === undefined) {
      await setTimeout(1);
      watch();
    }
    if (threads?.error !== undefined) throw threads.error;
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
