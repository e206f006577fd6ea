// Finds real steps from boot to a path that fails. That path starts from any values that the invariants allow, so the
// search goes backwards from it, with sets of values. Say that SF$SEND fails when count + units = 49374 and t2 waits:
//
//   before that step    t2 waits, and the count is below 49374
//   before t2's call    t2 runs, and the count is below 49374, or was set so by an earlier step
//   before the tick     t1 runs: boot gives such a state.
//
// Then it goes forwards from boot, and picks one value for each argument that keeps the run within those sets. Bytes of
// RAM that mean nothing are followed too, so a fault that needs a stale one gets the steps that leave it there.

import type { Scenario, Step } from '../../../model/vocabulary/index.js';
import type { Edge, Induction } from './induction.js';
import type { Structure } from './structures.js';
import { type Bdd, FALSE, TRUE } from './symbolic/bdd.js';
import { bitAt } from './symbolic/circuits.js';
import type { Numbers, Value, Variable } from './symbolic/numbers.js';
import { concreteOf } from './variables.js';

/** From each of `states` the edge leads nearer to the failure, given arguments that fit `relation`. */
interface Layer {
  readonly edge: Edge;
  readonly relation: Bdd;
  readonly states: Bdd;
}

interface Goal {
  readonly layers: Layer[];
  /** The states of all its layers. */
  states: Bdd;
  /** How many of the edges that arrive here have been followed back from all those states. */
  followed: number;
}

/** How often one edge is followed back: enough to fill, take or free a whole ring twice. */
const MOST_REPEATS = 600;
/** Boot sets any clock and a call any deadline, so few ticks are needed, and following them would hardly end. */
const MOST_TICKS = 4;
const MOST_STEPS_BACK = 30_000;

export class Reach {
  private readonly goals: Map<Structure, Goal> = new Map();
  private readonly history: Map<Edge, { readonly states: Bdd; readonly repeats: number }> = new Map();
  private readonly numbers: Numbers;

  /** `wish` says whether to set a bit that is free to be either. */
  constructor(
    private readonly induction: Induction,
    private readonly failed: Edge,
    private readonly wish?: () => boolean,
  ) {
    this.numbers = induction.structures.numbers;
  }

  /** `narrow` settles on one ring size and one pair of margins at once. That is much faster, but may miss a way. */
  scenario(narrow: boolean): Scenario | undefined {
    const failing = this.numbers.bdd.all(this.induction.rerun(this.failed).condition);
    let [edge, relation]: [Edge | undefined, Bdd] = [this.failed, narrow ? this.withOneRing(failing) : failing];
    for (let left = MOST_STEPS_BACK; left > 0; left--) {
      const { from } = edge.start;
      if (relation !== FALSE) {
        if (from === undefined) return this.forwards(edge, relation);
        this.addLayer(from, edge, relation);
      }
      const next = this.nextEdge();
      if (next === undefined) break;
      [edge, relation] = [next[0], this.stepBack(...next)];
    }
    return undefined;
  }

  private withOneRing(failing: Bdd): Bdd {
    const { numbers } = this;
    const example = numbers.solve([failing], this.wish);
    const fixed = this.induction.structures.system.exchanges.flatMap(({ size, low, high }) => [size, low, high]);
    return numbers.bdd.all([
      failing,
      ...fixed.map((each) => numbers.compare('===', each, numbers.evaluate(each, example))),
    ]);
  }

  private addLayer(structure: Structure, edge: Edge, relation: Bdd): void {
    const { bdd } = this.numbers;
    const goal = this.goals.get(structure) ?? { layers: [], states: FALSE, followed: 0 };
    const states = bdd.exists(relation, (level) => !this.isState(level));
    const all = bdd.or(goal.states, states);
    if (all === goal.states) return;
    goal.layers.push({ edge, relation, states });
    this.goals.set(structure, Object.assign(goal, { states: all, followed: 0 }));
  }

  /** Of those that have states to follow back, the one that starts nearest to boot. */
  private nextEdge(): [Edge, Goal] | undefined {
    const distance = ({ start }: Edge): number => start.from?.index ?? -1;
    let best: [Edge, Goal] | undefined;
    for (const [{ index }, goal] of this.goals) {
      const edge = this.induction.arrivals[index][goal.followed];
      if (edge !== undefined && (best === undefined || distance(edge) < distance(best[0]))) best = [edge, goal];
    }
    return best;
  }

  /** The states and arguments with which the edge leads to the goal's new states. */
  private stepBack(edge: Edge, goal: Goal): Bdd {
    const { numbers } = this;
    const { bdd } = numbers;
    const { states, repeats } = this.history.get(edge) ?? { states: FALSE, repeats: 0 };
    goal.followed++;
    if (repeats === (edge.start.step?.op === 'tick' ? MOST_TICKS : MOST_REPEATS)) return FALSE;
    this.history.set(edge, { states: goal.states, repeats: repeats + 1 });
    const { condition, values } = this.effectOf(edge);
    const before = bdd.substitute(bdd.ite(states, FALSE, goal.states), (level) => {
      const variable = numbers.variableAt(level);
      return bitAt(numbers.bitsOf(values.get(variable) ?? variable.term), numbers.placeAt(level));
    });
    return bdd.all([before, ...condition]);
  }

  private effectOf(edge: Edge): { to: Structure; condition: readonly Bdd[]; values: Map<Variable, Value> } {
    const { result, condition } = this.induction.rerun(edge);
    if (result.failure !== undefined) throw new Error(`A path that held has failed when run again: ${result.failure}`);
    return { to: result.to, condition, values: new Map([...result.values, ...this.induction.structures.bytesLeft()]) };
  }

  private forwards(boot: Edge, bootRelation: Bdd): Scenario {
    const { numbers } = this;
    let [edge, valuation] = [boot, numbers.solve([bootRelation], this.wish)];
    const system = concreteOf(this.induction.structures.system, valuation);
    const steps: Step[] = [];
    while (edge !== this.failed) {
      const { to, values } = this.effectOf(edge);
      const state = new Map([...values].map(([variable, value]) => [variable, numbers.evaluate(value, valuation)]));
      // The earliest layer leads into a still earlier one, so this ends at the failure.
      const layer = this.goals.get(to)?.layers.find(({ states }) => numbers.holds(states, state)) as Layer;
      const choices = numbers.bdd.substitute(layer.relation, (level) => {
        if (!this.isState(level)) return numbers.bdd.bit(level);
        return numbers.isSet(level, state) ? TRUE : FALSE;
      });
      [edge, valuation] = [layer.edge, new Map([...state, ...numbers.solve([choices], this.wish)])];
      steps.push(concreteOf(edge.start.step as Step, valuation));
    }
    return { system, steps };
  }

  private isState(level: number): boolean {
    return this.induction.structures.isPartOfState(this.numbers.variableAt(level));
  }
}
