import type { StopReason } from '../cpu/index.js';

/** A board, or something that drives one. */
export interface Runnable {
  readonly cpu: { cycles: number };
  run(until: number): StopReason;
}

/**
 * Runs boards side by side up to a T-state, none getting much more than `quantum` ahead of another. So what one sends
 * to another keeps its order in time if it takes longer than that to arrive. Returns the first that stops early.
 */
export function runTogether<T extends Runnable>(
  boards: readonly T[],
  until: number,
  quantum: number,
): { readonly board: T; readonly reason: StopReason } | null {
  let horizon = Math.min(...boards.map(({ cpu }: T): number => cpu.cycles));
  while (horizon < until) {
    horizon = Math.min(horizon + quantum, until);
    for (const board of boards) {
      const reason = board.run(horizon);
      // Another board may yet wake it, so its time goes on.
      if (reason === 'halt') board.cpu.cycles = horizon;
      else if (reason !== 'time') return { board, reason };
    }
  }
  return null;
}
