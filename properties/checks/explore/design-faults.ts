// Deadlock and starvation in a user's design.

import { describeWait } from '../../../model/vocabulary/index.js';
import { statesWhere, traps } from './components.js';
import type { DesignSpace } from './design-space.js';
import type { TaskFacts } from './facts.js';
import type { Graph } from './graph.js';
import type { Fairness } from './lasso.js';
import { type Checked, checkDelays, type Delay, exchangeIn, taskIn } from './property.js';
import { TICK } from './space.js';

interface Watched {
  readonly task: (state: number) => TaskFacts;
  /** The states from which it can never be ready again. */
  readonly stuck: Uint8Array;
}

export function checkDesign(graph: Graph, space: DesignSpace): Checked[] {
  const watched = space.system.tasks.map(({ name }): Watched => {
    const task = taskIn(graph, space, name);
    const blocked = statesWhere(graph, (state) => task(state).want !== null || task(state).suspended);
    return { task, stuck: traps(graph, blocked) };
  });
  const fairness = fairnessOf(graph, space);
  const property = { name: 'no task starves', kind: 'starvation', fault: true } as const;
  const deadlock = checkDeadlock(graph, watched);
  return [deadlock, checkDelays(graph, property, watched, (one) => starving(graph, one, fairness))];
}

/** Shows the state with the most tasks stuck, where the whole circle of waits can be seen. */
function checkDeadlock(graph: Graph, watched: readonly Watched[]): Checked {
  let worst: { state: number; tasks: TaskFacts[] } | undefined;
  for (let state = 0; state < graph.expanded; state++) {
    const tasks = watched.filter(({ stuck }) => stuck[state] === 1).map(({ task }) => task(state));
    // A task may suspend itself for good when its work is done, as long as others go on.
    const isDeadlock = tasks.length === watched.length || tasks.some(({ suspended }) => !suspended);
    if (isDeadlock && tasks.length > (worst?.tasks.length ?? 0)) worst = { state, tasks };
  }
  const checked = { name: 'no deadlock', atStake: true };
  if (worst === undefined) return checked;
  const message = worst.tasks.map((task) => `${task.name} ${describeTask(task)} for ever`).join('; ');
  return { ...checked, witness: { kind: 'deadlock', fault: true, message, path: graph.pathTo(worst.state) } };
}

function starving(graph: Graph, { task, stuck }: Watched, fairness: readonly Fairness[]): Delay {
  return {
    states: statesWhere(
      graph,
      (state) => task(state).activity !== 'running' && !task(state).suspended && stuck[state] === 0,
    ),
    allows: () => true,
    fairness,
    describe: (state) => `${task(state).name} ${describeTask(task(state))} and may never run again`,
  };
}

function fairnessOf(graph: Graph, space: DesignSpace): Fairness[] {
  const isCall = space.steps.map((step, move) => move !== TICK && step.op !== 'IT$SIGN');
  const tasks = [...space.actors.keys()].map((name): Fairness => {
    const task = taskIn(graph, space, name);
    const isDue = (state: number): boolean => task(state).activity === 'running';
    return { isDue, serves: (state, move) => isCall[move] && isDue(state) };
  });
  const sources = space.system.exchanges.map(({ name }, index): Fairness => {
    const exchange = exchangeIn(graph, space, name);
    return { isDue: (state) => exchange(state).line === 'on', serves: (_, move) => move === space.sources[index].move };
  });
  return [...tasks, ...sources];
}

function describeTask({ want, suspended, priority }: TaskFacts): string {
  if (suspended) return 'is suspended';
  return want === null ? `is ready in class ${priority}` : describeWait(want);
}
