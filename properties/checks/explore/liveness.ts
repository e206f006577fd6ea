// Liveness: the things that the rules say must happen eventually, whatever the tasks do.

import { SCHEDULER } from '../../../model/machines/messages.js';
import { rulesOf } from '../../../model/vocabulary/index.js';
import { statesWhere } from './components.js';
import type { Graph } from './graph.js';
import { type Delay, exchangeIn, type Liveness, taskIn } from './property.js';
import { movesWhere, type StateSpace } from './space.js';

export function promisesOfRules(graph: Graph, space: StateSpace): Liveness[] {
  const { tasks, exchanges } = space.system;
  const promise = (name: string, objects: readonly { name: string }[], delayOf: typeof timedWait): Liveness => ({
    name,
    kind: 'liveness',
    fault: true,
    delays: objects.map((one) => () => delayOf(graph, space, one.name)),
  });
  return [
    promise('a timed wait ends', tasks, timedWait),
    ...(takesTurns(space) ? [promise('a ready task runs if its class is in the table', tasks, readyTask)] : []),
    promise('a stopped line comes back on if its task keeps taking and acknowledging', exchanges, stoppedLine),
  ];
}

/** A class with no row in the table may starve under the rules, so this is noted but is not a fault. */
export function unlistedClasses(graph: Graph, space: StateSpace): Liveness {
  const name = 'a ready task runs even if its class is not in the table';
  const delays = space.system.tasks.map((task) => (): Delay => readyTask(graph, space, task.name, false));
  return { name, kind: 'starvation', fault: false, delays };
}

/** Without slices, or with ready chains in no order, the rules promise a ready task nothing. */
function takesTurns({ system }: StateSpace): boolean {
  const { timeSlicing, tieBreak } = rulesOf(system);
  return timeSlicing && tieBreak === 'fifo';
}

function timedWait(graph: Graph, space: StateSpace, name: string): Delay {
  const task = taskIn(graph, space, name);
  return {
    states: statesWhere(graph, (state) => task(state).timed),
    allows: () => true,
    describe: () => `${name} waits for ever, though its wait has a time limit`,
  };
}

function readyTask(graph: Graph, space: StateSpace, name: string, inTable: boolean = true): Delay {
  const task = taskIn(graph, space, name);
  const listed = new Set(space.system.table);
  return {
    states: statesWhere(graph, (state) => {
      const { running, want, suspended, priority } = task(state);
      return !running && want === null && !suspended && listed.has(priority) === inTable;
    }),
    // A change of class sends it to the tail of a chain, which another task could do to it for ever.
    allows: (state, _, target) => task(state).priority === task(target).priority,
    describe: (state) =>
      `${name} is ready and never runs: its class, ${task(state).priority}, is ${inTable ? '' : 'not '}in the table`,
  };
}

/** The states in which the gate is set and the line is not on. The source is assumed to send no signal in them. */
function stoppedLine(graph: Graph, space: StateSpace, name: string): Delay {
  const exchange = exchangeIn(graph, space, name);
  const isCall = (op: string): Uint8Array =>
    movesWhere(space, ({ step }) => step?.op === op && 'exchange' in step && step.exchange === name);
  const [signals, acknowledges] = [isCall('IT$SIGN'), isCall('IT$ACKN')];
  const isConnectedRunning = (state: number): boolean =>
    exchange(state).connected === space.facts.running(graph.store.get(state, SCHEDULER));
  return {
    states: statesWhere(graph, (state) => exchange(state).gate && exchange(state).line !== 'on'),
    allows: (_, move) => signals[move] === 0,
    fairness: [
      {
        isDue: (state) => exchange(state).filled + exchange(state).held > 0,
        serves: (state, move) => acknowledges[move] === 1 && exchange(state).held > 0 && isConnectedRunning(state),
      },
    ],
    describe: () => `the line of ${name} never comes back on, though every position is taken and acknowledged`,
  };
}
