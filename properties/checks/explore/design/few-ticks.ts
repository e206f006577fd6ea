// A reduced search lets tasks act in any order, and a real run pays for each change of task with ticks. So whenever a
// task has the CPU, its next move is brought forward if the path still ends in the same state.

import type { Run } from '../run.js';
import { mostTicksToRun, type StateSpace, TICK } from '../space.js';

// The work grows with the square of the length, and nobody reads a longer path step by step.
const MOST_MOVES: number = 300;

export function followWithFewTicks(run: Run, reduced: StateSpace, path: readonly number[]): void {
  let left = path.map((move) => reduced.moves[reduced.moves[move].action]);
  const vector = Int32Array.from(reduced.initials[0]);
  const endOf = (moves: typeof left): string | undefined => {
    const end = vector.slice();
    const isPossible = moves.every(
      ({ action }) => reduced.actions(end).includes(action) && reduced.apply(action, end) >= 0,
    );
    return isPossible ? end.join() : undefined;
  };
  const goal = endOf(left);
  for (let ticks = 0; left.length > 0; ) {
    const own = left.findIndex(({ runner }) => runner === run.running());
    if (own > 0 && path.length <= MOST_MOVES) {
      const sooner = [left[own], ...left.toSpliced(own, 1)];
      if (endOf(sooner) === goal) left = sooner;
    }
    const [next] = left;
    if (next.runner !== undefined && next.runner !== run.running() && ticks++ < mostTicksToRun(reduced.system)) {
      run.follow(reduced.moves[TICK]);
      continue;
    }
    run.follow(next);
    reduced.apply(next.action, vector);
    [left, ticks] = [left.slice(1), 0];
  }
}
