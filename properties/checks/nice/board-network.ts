// The 8085 code on emulated boards, each of which is also checked against the model of the nucleus.

import { CPU_HZ, DEFAULT_TICK_MS } from '../../../emulator/board/index.js';
import { Serbus } from '../../../emulator/serbus/index.js';
import { MOST_STRAYS, MOST_TRIES, TIMEOUT_TICKS } from '../../../model/nice/machine.js';
import type { History, SendCall } from './history.js';
import type { Network, Work } from './play.js';
import { type Bench, WatchedBoard } from './watched-board.js';

const TICK_STATES: number = (CPU_HZ * DEFAULT_TICK_MS) / 1000;
/** Every wait of a probe and of a message, each twice as long as it should be. */
const MOST_IDLE_TICKS: number = 2 * 2 * (MOST_TRIES + MOST_STRAYS) * TIMEOUT_TICKS;
/** Boards are not switched on at the same instant, and so do not tick together. */
const STAGGER_STATES = 7001;

export class BoardNetwork implements Network {
  private readonly bus: Serbus = new Serbus();
  private readonly boards: Map<number, WatchedBoard> = new Map();

  constructor(
    private readonly bench: Bench,
    private readonly history: History,
  ) {}

  start(station: number): void {
    this.bus.run(STAGGER_STATES);
    this.boards.set(station, new WatchedBoard(station, this.bench, this.bus, this.history));
  }

  run({ sends, holds, fateOf }: Work): boolean {
    const boards = [...this.boards.values()];
    this.bus.fateOf = fateOf;
    this.bus.noise.dropDelayed();
    for (const board of boards) {
      board.sends = sends.filter(({ from }: SendCall): boolean => from === board.station);
      board.holds = [...holds];
    }
    const rested = this.runToRest(boards, sends);
    this.history.overruns = this.bus.overruns;
    for (const board of boards) {
      const problem = rested ? undefined : board.run.result().problem;
      if (problem) this.history.misuses.push(`on station ${board.station}, ${problem.message}`);
      if (rested) board.checkAtRest();
    }
    if (!rested && this.history.misuses.length === 0) this.history.deviations.push('the boards never come to rest');
    return rested;
  }

  private runToRest(boards: readonly WatchedBoard[], sends: readonly SendCall[]): boolean {
    let open = sends;
    for (let idle = 0; idle < MOST_IDLE_TICKS && this.bus.run(TICK_STATES); idle++) {
      const left = open.filter(({ ended }: SendCall): boolean => ended === null);
      if (left.length < open.length) idle = 0;
      open = left;
      if (open.length === 0 && this.bus.quiet && boards.every(({ resting }) => resting)) return true;
    }
    return false;
  }
}
