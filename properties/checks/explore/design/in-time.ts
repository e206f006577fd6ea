// Fairness for a wait with a time limit. Any number of ticks may fall between two calls, so the holder of a lock can
// always be slower than the limit, and every task that asks again after a timeout could be made to fail for ever. We
// take it that a limit does not always beat tasks that are ready: a run is unfair if it keeps passing states from which
// they could meet the call with no time passing, and the call is never met.
//
// Whether they could is a small search of its own, in which a tick passes the CPU on and leaves the clock alone.

import type { Graph } from '../graph.js';
import { IntList } from '../int-list.js';
import type { Fairness } from '../lasso.js';
import { TICK } from '../space.js';
import { StateStore } from '../store.js';
import type { FullSpace } from './full-space.js';
import type { Place } from './programs.js';

const [UNKNOWN, MET, NOT_MET] = [0, 1, 2];
/** A task can count for ever while no time passes. A search that gets this far is taken to have failed. */
const MOST_STATES: number = 50_000;

export class InTime implements Fairness {
  private readonly store: StateStore;
  /** By state of `store`. */
  private readonly answers: IntList = new IntList();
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
    if (this.answers.items[start] === UNKNOWN) this.search(start);
    return this.answers.items[start] === MET;
  };

  readonly serves = (_: number, move: number): boolean => this.endingOf(move) === 'ok';

  private search(start: number): void {
    const parents = new Map([[start, start]]);
    for (const state of parents.keys()) {
      if (parents.size > MOST_STATES) break;
      if (state % 256 === 0) this.graph.watchTime();
      if (!this.expand(state, parents)) continue;
      for (let at = state; this.answers.items[start] !== MET; at = parents.get(at) as number)
        this.answers.items[at] = MET;
      return;
    }
    for (const state of parents.keys()) this.answers.items[state] = NOT_MET;
  }

  /** True if the call is met in one move, or a state is reached from which it is known to be. */
  private expand(state: number, parents: Map<number, number>): boolean {
    const { space, store, vector } = this;
    const { choices } = space.numbered;
    choices.set([]);
    store.copy(state, vector);
    for (const action of space.actions(vector)) {
      do {
        store.copy(state, vector);
        const ending = this.endingOf(space.apply(action === TICK ? space.slice : action, vector));
        if (ending === 'ok') return true;
        if (ending !== undefined) continue;
        const target = this.number();
        if (this.answers.items[target] === MET) return true;
        if (this.answers.items[target] === UNKNOWN && !parents.has(target)) parents.set(target, state);
      } while (choices.next());
    }
    return false;
  }

  private number(): number {
    const state = this.store.add(this.vector, Number.POSITIVE_INFINITY);
    if (state === this.answers.length) this.answers.push(UNKNOWN);
    return state;
  }

  private endingOf(move: number): string | undefined {
    return this.space.moves[move].completions.find(({ place }) => place === this.call.id)?.ending;
  }
}
