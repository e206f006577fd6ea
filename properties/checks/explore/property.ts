// What the checks on a graph have in common.

import type { Claim, ExchangeState } from '../../../model/vocabulary/index.js';
import type { Region } from './components.js';
import type { TaskFacts } from './facts.js';
import type { Graph } from './graph.js';
import { type Fairness, findLasso } from './lasso.js';
import { movesWhere, type StateSpace, TICK } from './space.js';

/** A finding as a place in the graph, not yet as steps. */
export interface Witness extends Pick<Claim, 'kind' | 'message' | 'task' | 'instruction'> {
  readonly fault: boolean;
  readonly state: number;
  /** The way there, if the state is not one of the search's graph. */
  readonly path?: ReturnType<Graph['pathTo']>;
  /** A last move from that state, or a loop through it. */
  readonly move?: number;
  readonly loop?: readonly number[];
}

export interface Checked {
  readonly name: string;
  /** Whether there was any state in which it could have gone wrong. */
  readonly atStake: boolean;
  readonly witness?: Witness;
}

/** A region in which something is awaited. A fair run that stays in it for ever breaks the property. */
export interface Delay extends Region, Pick<Claim, 'task' | 'instruction'> {
  readonly fairness?: readonly Fairness[];
  describe(state: number): string;
}

/** That none of some delays lasts for ever. Each is made only when its turn comes, as it is as large as the graph. */
export interface Liveness extends Pick<Checked, 'name'>, Pick<Witness, 'kind' | 'fault'> {
  readonly delays: readonly (() => Delay)[];
}

/** Of all the delays that can last for ever, gives the one that starts soonest. Ticks are taken never to stop. */
export function checkDelays(graph: Graph, space: StateSpace, { name, kind, fault, delays }: Liveness): Checked {
  const ticks = recurring(movesWhere(space, ({ action }) => action === TICK));
  let atStake = false;
  let witness: Witness | undefined;
  for (const make of delays) {
    const delay = make();
    atStake ||= delay.states.includes(1);
    const lasso = findLasso(graph, delay, [ticks, ...(delay.fairness ?? [])]);
    if (lasso === undefined || (witness !== undefined && lasso.state >= witness.state)) continue;
    const { task, instruction } = delay;
    witness = { kind, fault, message: delay.describe(lasso.state), task, instruction, ...lasso };
  }
  return { name, atStake, witness };
}

/** Only runs that keep making such moves count. */
export function recurring(moves: Uint8Array): Fairness {
  return { isDue: () => true, serves: (_, move) => moves[move] === 1 };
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
