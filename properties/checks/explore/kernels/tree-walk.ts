// Repeats transitions of a search on the kernels. Each state is run as the path that first found it leaves them, so
// the states form a tree, which is walked depth first with a snapshot only for each state on the stack.
//
// A round is a range of states. Its tops are those whose parents lie before it, and each is reached again from boot.
// Threads claim the tops a few at a time, each with all its descendants in the range. Of the transitions that fail, the
// one that the search made first counts, so the outcome does not depend on who walked what.

import type { System } from '../../../../model/vocabulary/index.js';
import { NO_PARENT } from '../graph.js';
import type { Move } from '../space.js';
import { KernelRunner, type Saved } from './runner.js';
import type { Kernels } from './steered.js';

/** Plain data, so that it can be sent to a thread. */
export interface Tree {
  readonly system: System;
  readonly normalised: boolean;
  readonly moves: readonly Move[];
  /** By state. Parents never fall, as the search is breadth first. */
  readonly parents: Int32Array;
  readonly parentMoves: Int32Array;
  /** The transitions of the states from `firstState` on. */
  readonly firstState: number;
  readonly firstEdges: Int32Array;
  readonly edgeMoves: Int32Array;
}

export interface Round {
  readonly tree: Tree;
  readonly from: number;
  readonly to: number;
  /** Shared between threads, with the fields of `CONTROL`. */
  readonly control: Int32Array;
}

export const CONTROL = { claimed: 0, finished: 1, transitions: 2, failedEdge: 3, stopped: 4, size: 5 } as const;
export const NO_FAILURE: number = 0x7fffffff;

const PIECES: number = 128;
const KEPT_ANCESTORS: number = 64;

/** The index of the first item that is at least `value`, in a list that never falls. */
export function firstAtLeast(items: Int32Array, value: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class TreeWalk {
  readonly tops: number;
  private runner: KernelRunner | undefined;
  /** The nearest ancestors of the last top, which the next one mostly shares. */
  private ancestors: Map<number, Saved> = new Map();
  /** The transition that is being made, or the first of a top that is being reached. */
  private edge: number = 0;

  constructor(
    private readonly kernels: Kernels,
    private readonly round: Round,
    private readonly watch: () => void = (): void => {},
  ) {
    this.tops = Math.min(round.to, firstAtLeast(round.tree.parents, round.from)) - round.from;
  }

  /** Claims some tops and walks them. False if none is left. */
  walkPiece(): boolean {
    const { control, from } = this.round;
    const size = Math.ceil(this.tops / PIECES);
    const first = Atomics.add(control, CONTROL.claimed, size);
    const end = Math.min(first + size, this.tops);
    for (let top = first; top < end; ) {
      try {
        this.walkFrom(from + top);
        top++;
      } catch {
        this.recordFailure();
      }
    }
    Atomics.add(control, CONTROL.finished, Math.max(0, end - first));
    return first < end;
  }

  private walkFrom(top: number): void {
    if (!this.begin(top)) return;
    const stack = [{ state: top, saved: this.reach(top) }];
    const runner = this.runner as KernelRunner;
    const { tree, to, control } = this.round;
    const { parents, parentMoves, edgeMoves, moves } = tree;
    for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
      const { state, saved } = next;
      const end = tree.firstEdges[state - tree.firstState + 1];
      let child = firstAtLeast(parents, state);
      for (this.begin(state); this.edge < end && this.matters(); this.edge++) {
        const move = edgeMoves[this.edge];
        const isNew = parents[child] === state && parentMoves[child] === move;
        runner.make(saved, moves[move], isNew);
        if (isNew && child++ < to) stack.push({ state: child - 1, saved: runner.save() });
        if (Atomics.add(control, CONTROL.transitions, 1) % 64 === 0) this.watch();
      }
    }
  }

  private begin(state: number): boolean {
    const { firstEdges, firstState } = this.round.tree;
    this.edge = firstEdges[state - firstState];
    return this.matters();
  }

  private matters(): boolean {
    const { control } = this.round;
    return this.edge < Atomics.load(control, CONTROL.failedEdge) && Atomics.load(control, CONTROL.stopped) === 0;
  }

  private reach(top: number): Saved {
    const { system, normalised, parents, parentMoves, moves } = this.round.tree;
    const path = [top];
    for (let state = top; parents[state] !== NO_PARENT; state = parents[state]) path.push(parents[state]);
    const root = path[path.length - 1];
    if (this.runner?.root !== root) {
      this.runner = new KernelRunner(this.kernels, system, normalised, root);
      this.ancestors.clear();
    }
    const known = this.ancestors.set(root, this.runner.booted);
    let at = path.findIndex((state) => known.has(state));
    let saved = known.get(path[at]) as Saved;
    this.ancestors = new Map(
      path.slice(at, KEPT_ANCESTORS).flatMap((state) => (known.has(state) ? [[state, known.get(state) as Saved]] : [])),
    );
    while (--at >= 0) {
      this.runner.make(saved, moves[parentMoves[path[at]]], false);
      saved = this.runner.save();
      if (at < KEPT_ANCESTORS) this.ancestors.set(path[at], saved);
    }
    return saved;
  }

  /** A kernel that has failed may be in any state, so all boot again. */
  private recordFailure(): void {
    const { control } = this.round;
    for (let known = NO_FAILURE; this.edge < known; ) {
      const seen = Atomics.compareExchange(control, CONTROL.failedEdge, known, this.edge);
      known = seen === known ? this.edge : seen;
    }
    this.runner = undefined;
  }
}
