import type { Ending, Problem } from './result.js';

/** Thrown, from however deep in the emulator's hooks, to end a run for good. */
export class RunEnded extends Error {
  constructor(
    readonly ending: Ending,
    readonly problem?: Problem,
  ) {
    super(problem?.message ?? ending);
  }
}
