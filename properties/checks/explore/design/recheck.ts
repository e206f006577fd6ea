// Judges a saved fault of a design again. The programs are run along the scenario's steps, and the same checks as in a
// search are then made on the state or the loop that they end in. Nothing is taken from the file's word for it, except
// that a call which keeps failing does succeed on some other run.

import type { ModelKernel } from '../../../../model/kernel.js';
import { sameObservation } from '../../../../model/vocabulary/equality.js';
import { formatStep, type SavedFinding, type Scenario, type StatementRun } from '../../../../model/vocabulary/index.js';
import { Graph } from '../graph.js';
import { promisesOfRules } from '../liveness.js';
import { checkDelays } from '../property.js';
import type { Finding } from '../result.js';
import { describeStatement, observationIn } from '../run.js';
import { Search } from '../search.js';
import { describeStuck, starvation, watchTasks } from './blocking.js';
import { FullSpace } from './full-space.js';
import { livelock } from './livelock.js';
import { obstacleToReduction, ReducedSpace } from './reduced-space.js';
import { safeguardsOf } from './safety.js';

/** The fault as it shows now, or why it does not. */
export type Rechecked = { readonly shown: Finding } | { readonly reason: string };

/** The end of a run that fits the scenario so far. There are several where the rules leave choices that do not show. */
interface Point {
  readonly vector: Int32Array;
  readonly before?: Point;
  readonly move: number;
  readonly loopStart?: Point;
}

const [FIRST_QUOTA, MOST_TRANSITIONS] = [20_000, 20_000_000];

export function recheck(model: ModelKernel, scenario: Scenario, finding: SavedFinding): Rechecked {
  const { system, steps, trace } = scenario;
  const { design, loopFrom, statements = [], ...claim } = finding;
  const space = new FullSpace(model, system, design);
  let points: Point[] = space.initials.map((initial) => ({ vector: Int32Array.from(initial), move: 0 }));
  for (let index = 0, next = 0; index <= steps.length; index++) {
    for (; statements[next]?.after === index; next++) points = advance(space, points, undefined);
    if (index === loopFrom) points = points.map((point) => ({ ...point, loopStart: point }));
    if (index < steps.length) points = advance(space, points, formatStep(steps[index]), trace?.[index]);
    if (points.length === 0)
      return { reason: `the programs do not lead to step ${Math.min(index + 1, steps.length)} as it is listed` };
  }
  for (const point of points) {
    const message = loopFrom === undefined ? faultAt(model, space, point, finding) : faultInLoop(space, point, finding);
    if (message === undefined) continue;
    const run = pointsUpTo(point);
    const booted = space.facts.running(run[0].vector[0]);
    const shown = { ...claim, fault: true, message, booted, scenario: { system, steps, trace } };
    return { shown: { ...shown, loopFrom, statements: statementsIn(space, run) } };
  }
  return {
    reason: loopFrom === undefined ? 'the last state does not have it' : 'the steps make no fair loop that has it',
  };
}

/** Takes that step, or with none a statement. */
function advance(
  space: FullSpace,
  points: readonly Point[],
  wanted: string | undefined,
  seen?: Parameters<typeof sameObservation>[0],
): Point[] {
  const found = new Map<string, Point>();
  const { choices } = space.numbered;
  for (const before of points) {
    for (const action of space.actions(before.vector)) {
      const { step } = space.moves[action];
      if ((step && formatStep(step)) !== wanted) continue;
      choices.set([]);
      do {
        const vector = before.vector.slice();
        const point = { vector, before, move: space.apply(action, vector), loopStart: before.loopStart };
        if (!seen || sameObservation(seen, observationIn(space, vector)))
          found.set(`${point.loopStart?.vector} ${vector}`, point);
      } while (choices.next());
    }
  }
  return [...found.values()];
}

function faultAt(
  model: ModelKernel,
  space: FullSpace,
  { vector, move }: Point,
  finding: SavedFinding,
): string | undefined {
  const { kind, design } = finding;
  if (kind !== 'deadlock') {
    const messages = safeguardsOf(space).map((each) =>
      each.kind === kind ? (each.inState?.(vector) ?? each.inMove?.(space.moves[move])) : undefined,
    );
    return messages.includes(finding.message) ? finding.message : messages.find(Boolean);
  }
  const reduced = obstacleToReduction(space.system, design)
    ? undefined
    : new ReducedSpace(model, space.system, design, { space, vector });
  const search = reduced ? new Search(reduced) : new Search(space, {}, [[...vector]]);
  for (let quota = FIRST_QUOTA; ; quota *= 10) {
    const stop = search.run(quota);
    const message = describeStuck(watchTasks(search.graph, reduced ?? space), 0);
    if (message !== '' || stop !== 'paused' || quota >= MOST_TRANSITIONS) return message || undefined;
  }
}

function faultInLoop(space: FullSpace, end: Point, { kind, task, instruction }: SavedFinding): string | undefined {
  if (`${end.loopStart?.vector}` !== `${end.vector}`) return undefined;
  const graph = graphOf(pointsUpTo(end).filter(({ loopStart }) => loopStart !== undefined));
  // This graph has no way out of the loop, which does not mean that the design has none.
  const watched = watchTasks(graph, space).map((each) => ({ ...each, stuck: new Uint8Array(graph.store.size) }));
  const properties = [
    starvation(graph, space, watched),
    livelock(graph, space, watched, () => true),
    ...promisesOfRules(graph, space),
  ];
  for (const property of properties.filter((each) => each.kind === kind)) {
    const delays = property.delays.filter((make) => make().task === task && make().instruction === instruction);
    const { witness } = checkDelays(graph, space, { ...property, delays });
    if (witness !== undefined) return witness.message;
  }
  return undefined;
}

/** The states of a closed run, with just its moves as edges. */
function graphOf(run: readonly Point[]): Graph {
  const graph = new Graph(run[0].vector.length);
  const states = run.map(({ vector }) => graph.store.add(vector, run.length));
  const leaving = Array.from({ length: graph.store.size }, (): number[] => []);
  for (let at = 1; at < run.length; at++) leaving[states[at - 1]].push(at);
  for (const edges of leaving) {
    for (const at of edges) {
      graph.targets.push(states[at]);
      graph.moves.push(run[at].move);
    }
    graph.firstEdges.push(graph.targets.length);
  }
  return graph;
}

function pointsUpTo(end: Point): Point[] {
  const points: Point[] = [];
  for (let point: Point | undefined = end; point !== undefined; point = point.before) points.push(point);
  return points.reverse();
}

function statementsIn(space: FullSpace, [, ...run]: readonly Point[]): StatementRun[] {
  let after = 0;
  return run.flatMap(({ move, vector }) => {
    if (space.moves[move].step === undefined)
      return [{ after, ...describeStatement(space, space.moves[move], vector) }];
    after++;
    return [];
  });
}
