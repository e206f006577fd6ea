// A breadth-first search meets a deadlock late, as every task must first take what it holds. In a large design, random
// runs that put off giving anything back get there much sooner. A small search from the end of each run says whether
// a task is stuck. This can only find a fault, and never counts towards a pass.

import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { Checked } from '../property.js';
import { Search } from '../search.js';
import { TICK } from '../space.js';
import { checkDeadlock, watchTasks } from './blocking.js';
import type { DesignSpace } from './design-space.js';

const RUNS: number = 500;
/** The most moves of a run, for each instruction of the design. */
const MOVES_PER_PLACE: number = 3;
const MOST_MOVES: number = 400;
const TRANSITIONS_AFTER_RUN: number = 100;
const GIVING: readonly (string | undefined)[] = ['SF$SEND', 'SF$INIT', 'MB$SEND', 'TS$RESM', 'IT$DCON'];
const RELUCTANCE: number = 30;

export function probeForDeadlock(space: DesignSpace, isLate: () => boolean): Checked | undefined {
  const generator = xoroshiro128plus(1);
  const below = (limit: number): number => (generator.next() >>> 0) % limit;
  const length = Math.min(MOST_MOVES, MOVES_PER_PLACE * space.programs.places.length);
  for (let run = 0; run < RUNS && !isLate(); run++) {
    // Short runs come first, as they make short counterexamples.
    const { states, moves } = randomRun(space, Math.ceil((length * (run + RUNS / 4)) / RUNS), below);
    let found = deadlockFrom(space, states[moves.length], moves);
    for (let end = moves.length - 1; found !== undefined && end >= 0; end--) {
      const sooner = deadlockFrom(space, states[end], moves.slice(0, end));
      if (sooner === undefined) break;
      found = sooner;
    }
    if (found !== undefined) return found;
  }
  return undefined;
}

function randomRun(
  space: DesignSpace,
  length: number,
  below: (limit: number) => number,
): { states: Int32Array[]; moves: number[] } {
  const states = [Int32Array.from(space.initials[0])];
  const moves: number[] = [];
  while (moves.length < length) {
    const vector = states[moves.length].slice();
    const actions = space.actions(vector).filter((action) => !space.reduced || action !== TICK);
    if (actions.length === 0) break;
    let action = actions[below(actions.length)];
    while (GIVING.includes(space.moves[action].step?.op) && below(RELUCTANCE) > 0)
      action = actions[below(actions.length)];
    space.numbered.choices.set([]);
    moves.push(space.apply(action, vector));
    states.push(vector);
  }
  return { states, moves };
}

function deadlockFrom(space: DesignSpace, vector: Int32Array, before: readonly number[]): Checked | undefined {
  const search = new Search(space, {}, [[...vector]]);
  if (search.run(TRANSITIONS_AFTER_RUN) !== null) return undefined;
  const { witness, ...checked } = checkDeadlock(search.graph, watchTasks(search.graph, space));
  return (
    witness && {
      ...checked,
      witness: { ...witness, path: { root: 0, moves: [...before, ...search.graph.pathTo(witness.state).moves] } },
    }
  );
}
