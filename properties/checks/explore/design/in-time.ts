// Fairness for a wait with a time limit. Any number of ticks may fall between two calls, so the holder of a lock can
// always be slower than the limit, and every task that asks again after a timeout could be made to fail for ever. We
// take it that a limit does not always beat tasks that are ready: a run is unfair if it keeps passing states from which
// they could meet the call before its limit, with no sleep ending and no signal, and the call is never met.
//
// Whether they could is a small search of its own, in which a slice passes the CPU on and leaves the clock alone. It
// finds the fewest slices that are needed, as each costs a tick. For example, a holder that is ready behind two tasks
// that compute for ever needs two slices, and so can meet a limit of three ticks but not one of two.

import type { Graph } from '../graph.js';
import { IntList } from '../int-list.js';
import type { Fairness } from '../lasso.js';
import { TICK } from '../space.js';
import { StateStore } from '../store.js';
import type { FullSpace } from './full-space.js';
import type { Place } from './programs.js';

const [UNKNOWN, NEVER] = [-1, 2 ** 30];
/** A task can count for ever while no time passes. A search that gets this far ends with what it has found. */
const MOST_STATES: number = 50_000;

/** A move of the small search. One that meets the call has no target. */
interface Onward {
  readonly slices: number;
  readonly target?: number;
}

export class InTime implements Fairness {
  private readonly store: StateStore;
  /** By state of `store`, the fewest slices after which the call is met. */
  private readonly needed: IntList = new IntList();
  private readonly vector: Int32Array;
  private readonly taskSlot: number;

  constructor(
    private readonly graph: Graph,
    private readonly space: FullSpace,
    private readonly call: Place,
  ) {
    this.store = new StateStore(graph.store.width);
    this.vector = new Int32Array(graph.store.width);
    this.taskSlot = space.numbered.slotOf(call.actor.name);
  }

  readonly isDue = (state: number): boolean => {
    const { store } = this.graph;
    if (store.get(state, this.call.actor.counterSlot) !== this.call.id) return false;
    if (!this.space.facts.task(store.get(state, this.taskSlot)).timed) return false;
    store.copy(state, this.vector);
    const start = this.number();
    if (this.needed.items[start] === UNKNOWN) this.search(start);
    return this.needed.items[start] !== NEVER && this.outlasts(start, this.needed.items[start]);
  };

  readonly serves = (_: number, move: number): boolean => this.endingOf(move) === 'ok';

  /** Whether the call's limit is more than `ticks` away. */
  private outlasts(state: number, ticks: number): boolean {
    this.store.copy(state, this.vector);
    for (let tick = 0; tick < ticks; tick++) {
      this.space.numbered.choices.set([]);
      this.space.apply(TICK, this.vector);
      if (!this.space.facts.task(this.vector[this.taskSlot]).timed) return false;
    }
    return true;
  }

  /** Breadth first, with a level for each number of slices. */
  private search(start: number): void {
    const arrivals = new Map([[start, { from: start, slices: 0 }]]);
    const levels: number[][] = [[start]];
    let best = { state: start, slices: NEVER };
    for (let slices = 0; slices < Math.min(levels.length, best.slices); slices++) {
      for (const state of levels[slices]) {
        if (best.slices === slices || arrivals.size > MOST_STATES) break;
        if (arrivals.get(state)?.slices !== slices) continue;
        if (state % 256 === 0) this.graph.watchTime();
        for (const { target, slices: more } of this.onward(state)) {
          const [soFar, rest] = [slices + more, target === undefined ? 0 : this.needed.items[target]];
          if (rest !== UNKNOWN) {
            if (soFar + rest < best.slices) best = { state, slices: soFar + rest };
          } else if (target !== undefined && soFar < (arrivals.get(target)?.slices ?? NEVER)) {
            arrivals.set(target, { from: state, slices: soFar });
            levels[soFar] ??= [];
            levels[soFar].push(target);
          }
        }
      }
    }
    if (best.slices === NEVER) for (const state of arrivals.keys()) this.needed.items[state] = NEVER;
    for (let at = best.state; this.needed.items[start] === UNKNOWN; ) {
      const { from, slices } = arrivals.get(at) as { from: number; slices: number };
      this.needed.items[at] = best.slices - slices;
      at = from;
    }
  }

  private onward(state: number): Onward[] {
    const { space, store, vector } = this;
    const { choices } = space.numbered;
    const moves: Onward[] = [];
    choices.set([]);
    store.copy(state, vector);
    for (const action of space.actions(vector)) {
      if (space.sources.some((source) => source.action === action)) continue;
      const slices = action === TICK ? 1 : 0;
      do {
        store.copy(state, vector);
        const ending = this.endingOf(space.apply(action === TICK ? space.slice : action, vector));
        if (ending === 'ok') moves.push({ slices });
        else if (ending === undefined) moves.push({ slices, target: this.number() });
      } while (choices.next());
    }
    return moves;
  }

  private number(): number {
    const state = this.store.add(this.vector, Number.POSITIVE_INFINITY);
    if (state === this.needed.length) this.needed.push(UNKNOWN);
    return state;
  }

  private endingOf(move: number): string | undefined {
    return this.space.moves[move].completions.find(({ place }) => place === this.call.id)?.ending;
  }
}
