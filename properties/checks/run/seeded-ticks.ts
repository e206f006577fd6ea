// Varies where ticks fall. The first comes early, which shifts them all, and each is then held back a little.

import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import type { Board } from '../../../emulator/board/index.js';

/** As shares of the timer's period. */
const MOST_EARLY: number = 7 / 8;
const MOST_LATE: number = 1 / 16;

export function varyTicks(board: Board, seed: number): void {
  const { cpu, timer } = board;
  const random = xoroshiro128plus(seed);
  // The first numbers of neighbouring seeds are alike.
  random.jump();
  const upTo = (states: number): number => uniformInt(random, 0, Math.floor(states));
  const shift = board.alarm((): void => timer.advance(upTo((timer.period ?? 0) * MOST_EARLY)));
  const timerSet = board.onTimerSet;
  let started = false;
  board.onTimerSet = (): void => {
    timerSet?.();
    if (started || timer.period === null) return;
    started = true;
    shift.set(cpu.cycles);
  };

  let latest = 0;
  const late = board.alarm((due: number): void => {
    // Two ticks must not come so close that one is lost which the board would have kept.
    if (cpu.interrupts.rst75 && due < latest) late.set(latest);
    else board.tick();
  });
  board.onTimerPulse = (): void => {
    const most = Math.floor((timer.period ?? 0) * MOST_LATE);
    latest = cpu.cycles + most;
    late.set(cpu.cycles + upTo(most));
  };
}
