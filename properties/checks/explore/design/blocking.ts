// Deadlock and starvation: a task that waits, is suspended or is passed over for ever.

import { describeWait } from '../../../../model/vocabulary/index.js';
import { statesWhere, traps } from '../components.js';
import type { TaskFacts } from '../facts.js';
import type { Graph } from '../graph.js';
import type { Fairness } from '../lasso.js';
import { type Checked, type Delay, exchangeIn, type Liveness, taskIn } from '../property.js';
import { movesWhere } from '../space.js';
import { circularWaits } from './circular-wait.js';
import type { DesignSpace } from './design-space.js';

/** One task, in the states of a graph. */
export interface Watched {
  readonly name: string;
  readonly facts: (state: number) => TaskFacts;
  /** Whether some program has a TS$RESM for it. */
  readonly resumable: boolean;
  /** Whether it has finished, or is held up at an instruction with `progress: false`. */
  readonly rests: (state: number) => boolean;
  /** The states from which it can never be ready again, nor come to rest. */
  readonly stuck: Uint8Array;
}

const MOST_STATES_BY_PROGRAMS: number = 50_000;

export function watchTasks(graph: Graph, space: DesignSpace): Watched[] {
  const { actors, places } = space.programs;
  const watched = space.system.tasks.map(({ name }): Watched => {
    const facts = taskIn(graph, space, name);
    const actor = actors.get(name);
    const resumable = places.some(({ action }) => action.op === 'TS$RESM' && action.task === name);
    const isBlocked = (state: number): boolean => facts(state).want !== null || facts(state).suspended;
    const rests = (state: number): boolean =>
      (!resumable && facts(state).suspended) ||
      (actor !== undefined && places[graph.store.get(state, actor.counterSlot)].progress === false && isBlocked(state));
    const stuck = traps(
      graph,
      statesWhere(graph, (state) => isBlocked(state) && !rests(state)),
    );
    return { name, facts, resumable, rests, stuck };
  });
  if (graph.expanded === graph.store.size) return watched;
  const blockedForGood = circularWaits(graph, space);
  for (let state = 0; state < Math.min(graph.expanded, MOST_STATES_BY_PROGRAMS); state++) {
    if (state % 256 === 0) graph.watchTime();
    const names = blockedForGood(state);
    for (const { name, rests, stuck } of watched) if (names.has(name) && !rests(state)) stuck[state] = 1;
  }
  return watched;
}

/** Shows the state with the most tasks stuck, where the whole circle of waits can be seen. */
export function checkDeadlock(graph: Graph, watched: readonly Watched[]): Checked {
  let [worst, most] = [0, 0];
  for (let state = 0; state < graph.expanded; state++) {
    let count = 0;
    for (const { stuck } of watched) count += stuck[state];
    if (count > most) [worst, most] = [state, count];
  }
  const checked = { name: 'no deadlock', atStake: true };
  if (most === 0) return checked;
  return {
    ...checked,
    witness: { kind: 'deadlock', fault: true, message: describeStuck(watched, worst), state: worst },
  };
}

export function describeStuck(watched: readonly Watched[], state: number): string {
  const tasks = watched.filter(({ stuck }) => stuck[state] === 1);
  return tasks.map(({ name, facts }) => `${name} ${describeTask(facts(state))} for ever`).join('; ');
}

export function starvation(graph: Graph, space: DesignSpace, watched: readonly Watched[]): Liveness {
  const fairness = fairnessOf(graph, space);
  const delays = watched.flatMap(({ name, facts, resumable, rests, stuck }) => {
    const delay = (isHeld: (task: TaskFacts) => boolean): Delay => ({
      task: name,
      states: statesWhere(graph, (state) => isHeld(facts(state)) && stuck[state] === 0 && !rests(state)),
      allows: () => true,
      fairness,
      describe: (state) => `${name} ${describeTask(facts(state))} and may never run again`,
    });
    const isKeptBack = (task: TaskFacts): boolean => task.want !== null || !(task.suspended || space.canAct(task));
    return [(): Delay => delay(isKeptBack), ...(resumable ? [(): Delay => delay(({ suspended }) => suspended)] : [])];
  });
  return { name: 'no task starves', kind: 'starvation', fault: true, delays };
}

export function fairnessOf(graph: Graph, space: DesignSpace): Fairness[] {
  const { actors, places } = space.programs;
  const tasks = [...actors].map(([name, actor]): Fairness => {
    const task = taskIn(graph, space, name);
    const own = movesWhere(space, ({ place }) => place !== undefined && places[place].actor === actor);
    return { isDue: (state) => space.canAct(task(state)), serves: (_, move) => own[move] === 1 };
  });
  const sources = space.system.exchanges.map(({ name }, index): Fairness => {
    const exchange = exchangeIn(graph, space, name);
    const { action } = space.sources[index];
    return {
      isDue: (state) => exchange(state).line === 'on',
      serves: (_, move) => space.moves[move].action === action,
    };
  });
  return [...tasks, ...sources];
}

function describeTask({ want, suspended, priority }: TaskFacts): string {
  if (suspended) return 'is suspended';
  return want === null ? `is ready in class ${priority}` : describeWait(want);
}
