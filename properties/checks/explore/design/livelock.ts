// Livelock: a task goes on running and gets nothing done. Each way of doing so is a graph with the moves that would
// count as progress taken out, in which a fair loop is looked for.

import { CONNECTS } from '../../../../model/vocabulary/index.js';
import { statesWhere } from '../components.js';
import type { Graph } from '../graph.js';
import type { Fairness } from '../lasso.js';
import { type Delay, type Liveness, recurring } from '../property.js';
import { type Completion, movesWhere } from '../space.js';
import { fairnessOf, type Watched } from './blocking.js';
import type { DesignSpace } from './design-space.js';
import type { FullSpace } from './full-space.js';
import { InTime } from './in-time.js';
import { type Actor, canTimeOut, type Place } from './programs.js';

type Test = (place: Place, ending: Completion['ending']) => boolean;

/** `succeeds` says whether a call gives `ok` on some run. By default, the graph says. */
export function livelock(
  graph: Graph,
  space: DesignSpace,
  watched: readonly Watched[],
  succeeds?: (place: Place) => boolean,
): Liveness {
  const { programs } = space;
  const fairness = fairnessOf(graph, space);
  const completing = (test: Test): Uint8Array =>
    movesWhere(space, ({ completions }) =>
      completions.some(({ place, ending }) => test(programs.places[place], ending)),
    );
  const endings = endingsIn(graph, space);
  // A design with time limits is never reduced.
  const inTime = (places: readonly Place[]): Fairness[] =>
    places.filter(canTimeOut).map((place) => new InTime(graph, space as FullSpace, place));

  const without = (task: Watched, progress: Test, more: readonly Fairness[], message: string): Delay => {
    const progresses = completing(progress);
    return {
      task: task.name,
      states: statesWhere(graph, (state) => task.stuck[state] === 0 && !task.rests(state)),
      allows: (_, move) => progresses[move] === 0,
      fairness: [...more.slice(0, 1), ...fairness, ...more.slice(1)],
      describe: () => `${task.name} ${message}`,
    };
  };
  const failsForEver = (task: Watched, call: Place): Delay => {
    const more = [recurring(completing((place) => place === call)), ...inTime([call])];
    const message = `repeats ${programs.describe(call)} for ever without its succeeding`;
    const delay = without(task, (place, ending) => place === call && isSuccess(call, ending), more, message);
    return { ...delay, states: statesWhere(graph, () => true), instruction: call.index };
  };
  const onlyTests = (task: Watched, actor: Actor): Delay => {
    const progress: Test = (place) => place.actor === actor && (place.action.op !== 'test' || place.progress === false);
    return without(
      task,
      progress,
      [recurring(completing((place) => place.actor === actor))],
      'does nothing but test, for ever',
    );
  };
  const missesMarks = (task: Watched, actor: Actor): Delay => {
    const progress: Test = (place, ending) =>
      place.actor === actor &&
      (place.progress === true ? isSuccess(place, ending) : place.progress === false && !isSuccess(place, ending));
    const delay = without(task, progress, [], 'never gets past a progress mark again');
    return { ...delay, fairness: [...fairness, ...inTime(actor.places)] };
  };

  const delays = watched.flatMap((task): Liveness['delays'] => {
    const actor = programs.actors.get(task.name);
    if (actor === undefined) return [];
    if (actor.places.some(({ progress }) => progress)) return [(): Delay => missesMarks(task, actor)];
    const unmarked = actor.places.filter(({ progress }) => progress === undefined);
    const calls = unmarked.filter(
      (place) =>
        !('formula' in place.action) &&
        [...endings[place.id]].some((ending) => !isSuccess(place, ending)) &&
        (succeeds?.(place) ?? endings[place.id].has('ok')),
    );
    const tests = unmarked.some(({ action }) => action.op === 'test');
    return [
      ...calls.map((call) => () => failsForEver(task, call)),
      ...(tests ? [(): Delay => onlyTests(task, actor)] : []),
    ];
  });
  return { name: 'no task retries in vain for ever', kind: 'livelock', fault: true, delays };
}

/** These give `state` when things are already as asked. That is no failure, unless the program treats it as one. */
const ALREADY_SO: readonly string[] = ['TS$SUSP', 'TS$RESM', ...CONNECTS];

function isSuccess({ action, on, next }: Place, ending: Completion['ending']): boolean {
  if (ending === 'state') return ALREADY_SO.includes(action.op) && (on.state ?? next) === (on.ok ?? next);
  return ending === 'ok' || ending === 'true';
}

/** By place, how it ends on the edges of the graph. */
function endingsIn({ moves }: Graph, space: DesignSpace): Set<Completion['ending']>[] {
  const used = new Uint8Array(space.moves.length);
  for (let edge = 0; edge < moves.length; edge++) used[moves.items[edge]] = 1;
  const endings = space.programs.places.map(() => new Set<Completion['ending']>());
  for (const [move, { completions }] of space.moves.entries()) {
    if (used[move] === 1) for (const { place, ending } of completions) endings[place].add(ending);
  }
  return endings;
}
