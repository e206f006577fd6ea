// Users' images side by side on SERBUS, each checked as `run` checks one.

import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { CPU_HZ } from '../../../emulator/board/index.js';
import { type Fate, INTACT, Serbus } from '../../../emulator/serbus/index.js';
import type { BuiltImage } from '../../../impl/nucleus/build/description.js';
import { Run } from '../run/run.js';
import type { SerbusResult } from './result.js';

export interface BusOptions {
  /** On the boards' clocks. */
  readonly seconds: number;
  /** The chance that a frame is lost, corrupted or repeated, in per cent. */
  readonly noise: number;
  readonly seed: number;
  readonly races?: boolean;
  /** Gets each line that a board prints, as it ends. */
  readonly onLine: (station: number, line: string) => void;
}

const MAX_OUTPUT_KEPT: number = 2 ** 20;
const LONGEST_LINE = 1000;

/** The images are in the order of their station numbers. */
export function runOnBus(images: readonly BuiltImage[], options: BusOptions): SerbusResult {
  const { seconds, noise, seed, races, onLine } = options;
  const bus = new Serbus();
  const struck = { lost: 0, corrupted: 0, repeated: 0 };
  const random = xoroshiro128plus(seed);
  const below = (limit: number): number => uniformInt(random, 0, limit - 1);
  bus.fateOf = (): Fate => {
    if (below(100) >= noise) return INTACT;
    const fate = (
      [
        { kind: 'lost' },
        { kind: 'corrupted', at: below(2048), pattern: 0x8000 + below(0x8000) },
        { kind: 'repeated', copies: 1, after: below(3) },
      ] as const
    )[below(3)];
    struck[fate.kind] += 1;
    return fate;
  };
  const boards = images.map((image: BuiltImage, station: number) => {
    const run = new Run(image, { races });
    bus.connect(station, run.board, run);
    return { run, printer: new Printer(run, (line: string): void => onLine(station, line)) };
  });
  bus.run(Math.round(seconds * CPU_HZ));
  const stations = boards.map(({ run, printer }) => ({ output: printer.finish(), run: run.result() }));
  const ok = stations.every(({ run }): boolean => run.ok);
  return { formatVersion: 1, ok, seed, seconds: bus.now / CPU_HZ, frames: bus.frames, ...struck, stations };
}

/** Cuts a board's serial output into lines, so that those of several boards do not mingle. */
class Printer {
  private output: string = '';
  private line: string = '';

  constructor(
    run: Run,
    private readonly onLine: (line: string) => void,
  ) {
    run.board.serial.onTransmit = (byte: number): void => this.print(String.fromCharCode(byte));
  }

  finish(): string {
    if (this.line !== '') this.onLine(this.line);
    return this.output;
  }

  private print(character: string): void {
    if (this.output.length < MAX_OUTPUT_KEPT) this.output += character;
    if (character !== '\n' && character !== '\r') this.line += character;
    if (character !== '\n' && this.line.length < LONGEST_LINE) return;
    this.onLine(this.line);
    this.line = '';
  }
}
