// SERBUS, a serial bus between boards. It carries one frame at a time, in the order in which they were offered, to the
// station that the frame's first byte names. It checks nothing and acknowledges nothing.

import { type Board, type Runnable, runTogether } from '../board/index.js';
import { type Bytes, Controller } from './controller.js';
import { type Fate, INTACT, Noise } from './noise.js';

export const MAX_STATIONS: number = 16;

/** 384 kbit/s, against the CPU's 3.072 MHz. */
const BYTE_STATES = 64;
/** Arbitration and framing. */
const GAP_STATES = 512;

interface Station {
  readonly driver: Runnable;
  readonly controller: Controller;
}

interface Passage {
  /** The T-state at which its last bit has passed. */
  readonly end: number;
  readonly action: () => void;
}

export class Serbus {
  /** Decides what happens to each frame that a station sends. */
  fateOf: (frame: Bytes) => Fate = (): Fate => INTACT;
  readonly noise: Noise = new Noise();
  /** Frames that stations have sent, and frames that found the ring full. */
  frames: number = 0;
  overruns: number = 0;
  /** The T-state that all boards have reached. */
  now: number = 0;
  private readonly stations: Map<number, Station> = new Map();
  private readonly passages: Passage[] = [];

  /**
   * Plugs in a board that has just been switched on, in place of any other with that number. `driver` runs it, if
   * something else is to. The bus is not part of a board's snapshots.
   */
  connect(station: number, board: Board, driver: Runnable = board): Controller {
    const controller: Controller = new Controller(board, station, (frame: Bytes): void =>
      this.carry(controller, frame),
    );
    this.stations.set(station, { driver: startingAt(this.now, driver), controller });
    return controller;
  }

  /** Whether no frame is on the wire or in a controller. */
  get quiet(): boolean {
    return this.passages.length === 0 && ![...this.stations.values()].some(({ controller }) => controller.busy);
  }

  /** Runs all boards for so many T-states. Returns false if one of them stopped early. */
  run(states: number): boolean {
    const drivers = [...this.stations.values()].map(({ driver }) => driver);
    const until = this.now + states;
    while (this.now < until) {
      // No frame takes less than the gap, so none is due before the boards next meet.
      const horizon = Math.min(until, this.passages[0]?.end ?? this.now + GAP_STATES);
      if (runTogether(drivers, horizon, horizon - this.now) !== null) return false;
      this.now = horizon;
      while (this.passages[0]?.end <= this.now) this.passages.shift()?.action();
    }
    return true;
  }

  private carry(sender: Controller, frame: Bytes): void {
    this.frames += 1;
    const [first, ...more] = this.noise.pass(frame, this.fateOf(frame));
    this.occupy(frame, (): void => {
      sender.finishSending();
      if (first) this.deliver(first);
    });
    for (const copy of more) this.occupy(copy, (): void => this.deliver(copy));
  }

  private occupy(frame: Bytes, action: () => void): void {
    const start = this.passages.at(-1)?.end ?? this.now + GAP_STATES;
    this.passages.push({ end: start + GAP_STATES + BYTE_STATES * frame.length, action });
  }

  private deliver(frame: Bytes): void {
    if (this.stations.get(frame[0])?.controller.receive(frame) === false) this.overruns += 1;
  }
}

/** A board's clock starts at 0 when it is switched on, wherever the bus's stands. */
function startingAt(origin: number, driver: Runnable): Runnable {
  return {
    cpu: {
      get cycles(): number {
        return driver.cpu.cycles + origin;
      },
      set cycles(value: number) {
        driver.cpu.cycles = value - origin;
      },
    },
    run: (until: number): ReturnType<Runnable['run']> => driver.run(until - origin),
  };
}
