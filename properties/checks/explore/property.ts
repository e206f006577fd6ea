// What the checks on a finished graph have in common.

import type { ExchangeState } from '../../../model/vocabulary/index.js';
import type { Region } from './components.js';
import type { TaskFacts } from './facts.js';
import type { Graph } from './graph.js';
import { type Fairness, findLasso } from './lasso.js';
import type { FindingKind } from './result.js';
import type { StateSpace } from './space.js';

/** A finding whose path is given as moves, not yet as steps. */
export interface Witness {
  readonly kind: FindingKind;
  readonly fault: boolean;
  readonly message: string;
  readonly path: readonly number[];
  readonly loop?: readonly number[];
}

export interface Checked {
  readonly name: string;
  /** Whether there was any state in which it could have gone wrong. */
  readonly atStake: boolean;
  readonly witness?: Witness;
}

/** A region in which something is awaited. A fair run that stays in it for ever breaks the property. */
export interface Delay extends Region {
  readonly fairness?: readonly Fairness[];
  describe(state: number): string;
}

/** Of all the delays that can last for ever, gives the one that starts soonest. */
export function checkDelays<Item>(
  graph: Graph,
  { name, kind, fault }: Pick<Checked, 'name'> & Pick<Witness, 'kind' | 'fault'>,
  items: readonly Item[],
  delayOf: (item: Item) => Delay,
): Checked {
  let atStake = false;
  let soonest = Number.POSITIVE_INFINITY;
  let witness: Witness | undefined;
  for (const item of items) {
    const delay = delayOf(item);
    atStake ||= delay.states.includes(1);
    const lasso = findLasso(graph, delay, delay.fairness ?? []);
    if (lasso === undefined || lasso.state >= soonest) continue;
    soonest = lasso.state;
    witness = { kind, fault, message: delay.describe(soonest), path: graph.pathTo(soonest), loop: lasso.loop };
  }
  return { name, atStake, witness };
}

export function taskIn({ store }: Graph, { numbered, facts }: StateSpace, name: string): (state: number) => TaskFacts {
  const slot = numbered.slotOf(name);
  return (state: number): TaskFacts => facts.task(store.get(state, slot));
}

export function exchangeIn(
  { store }: Graph,
  { numbered, facts }: StateSpace,
  name: string,
): (state: number) => ExchangeState {
  const slot = numbered.slotOf(name);
  return (state: number): ExchangeState => facts.exchange(store.get(state, slot));
}
