import type { KernelState, Step } from '../../../model/vocabulary/index.js';
import type { Frame, Playback, Route, SourceLine, Turn } from './result.js';
import { Numbering, routeOf } from './routes.js';
import type { Outcome } from './running-kernels.js';

const FRAMES_PER_REEL = 512;

interface OpenReel {
  readonly first: number;
  readonly start: KernelState;
  readonly frames: Frame[];
  readonly routes: Numbering<Route>;
  bytes: number;
}

/** Gathers frames into reels, and lets the oldest go when they outgrow the budget: a failure comes at the end. */
export class ReelRecorder {
  private readonly reels: OpenReel[] = [];
  private readonly lines = new Numbering<SourceLine>(({ file, line }) => `${file}:${line}`);
  private frameCount: number = 0;

  constructor(private readonly budget: number) {}

  add(
    before: KernelState,
    step: Step | null,
    turns: readonly (Turn | null)[],
    outcomes: readonly (Outcome | null)[],
  ): void {
    if (this.frameCount % FRAMES_PER_REEL === 0) this.startReel(before);
    const { frames, routes } = this.reels[this.reels.length - 1];
    const withRoute = (turn: Turn | null, index: number): Turn | null => {
      const run = outcomes[index]?.lines;
      return run ? { ...turn, route: routes.numberOf(routeOf(run, this.lines)) } : turn;
    };
    frames.push({ step, turns: turns.map(withRoute) });
    this.frameCount++;
  }

  finish(): Pick<Playback, 'reels' | 'lines'> {
    const reels = this.reels.map(({ first, start, frames, routes }) => ({
      first,
      start,
      frames,
      routes: routes.items,
    }));
    return { reels, lines: this.lines.items };
  }

  private startReel(start: KernelState): void {
    const full = this.reels.at(-1);
    if (full) full.bytes = JSON.stringify([full.start, full.frames, full.routes.items]).length;
    // The last full reel always stays, as the first difference may lie in it.
    while (this.reels.length > 1 && this.reels.reduce((sum, { bytes }) => sum + bytes, 0) > this.budget) {
      this.reels.shift();
    }
    this.reels.push({ first: this.frameCount, start, frames: [], routes: new Numbering<Route>(String), bytes: 0 });
  }
}
