import type { KernelState, Step } from '../../../model/vocabulary/index.js';
import type { Chunk, Frame, Playback, Route, SourceLine, Taken, Turn } from './result.js';
import type { LinesRun, Outcome } from './running-kernels.js';

const FRAMES_PER_CHUNK = 512;

interface OpenChunk extends Pick<Chunk, 'first' | 'start'> {
  readonly frames: Frame[];
  readonly routes: Numbering<Route>;
  readonly transitions: Numbering<readonly Taken[]>;
  bytes: number;
}

/** Gathers frames into chunks, and drops the oldest when they outgrow the budget, since a failure comes at the end. */
export class ChunkRecorder {
  private readonly chunks: OpenChunk[] = [];
  private readonly lines = new Numbering<SourceLine>(({ file, line }) => `${file}:${line}`);
  private frameCount: number = 0;

  constructor(private readonly budget: number) {}

  add(
    before: KernelState,
    step: Step | null,
    turns: readonly (Turn | null)[],
    outcomes: readonly (Outcome | null)[],
    taken: readonly Taken[],
  ): void {
    if (this.frameCount % FRAMES_PER_CHUNK === 0) this.startChunk(before);
    const { frames, routes, transitions } = this.chunks[this.chunks.length - 1];
    const withRoute = (turn: Turn | null, index: number): Turn | null => {
      const run = outcomes[index]?.lines;
      return run ? { ...turn, route: routes.numberOf(routeOf(run, this.lines)) } : turn;
    };
    frames.push({ step, turns: turns.map(withRoute), taken: transitions.numberOf(taken) });
    this.frameCount++;
  }

  finish(): Pick<Playback, 'reels' | 'lines'> {
    const reels = this.chunks.map(
      ({ bytes: _, ...chunk }): Chunk => ({
        ...chunk,
        routes: chunk.routes.items,
        transitions: chunk.transitions.items,
      }),
    );
    return { reels, lines: this.lines.items };
  }

  private startChunk(start: KernelState): void {
    const full = this.chunks.at(-1);
    if (full) full.bytes = JSON.stringify([full.start, full.frames, full.routes.items, full.transitions.items]).length;
    // The last full chunk always stays, as the first difference may lie in it.
    while (this.chunks.length > 1 && this.chunks.reduce((sum, { bytes }) => sum + bytes, 0) > this.budget) {
      this.chunks.shift();
    }
    const transitions = new Numbering<readonly Taken[]>(JSON.stringify);
    this.chunks.push({
      first: this.frameCount,
      start,
      frames: [],
      routes: new Numbering<Route>(String),
      transitions,
      bytes: 0,
    });
  }
}

/** Numbers each distinct thing in the order in which it is first seen. */
class Numbering<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(private readonly keyOf: (item: Item) => string) {}

  numberOf(item: Item): number {
    const key = this.keyOf(item);
    if (!this.numbers.has(key)) this.numbers.set(key, this.items.push(item) - 1);
    return this.numbers.get(key) as number;
  }
}

function routeOf(run: LinesRun, lines: Numbering<SourceLine>): Route {
  const route: [first: number, count: number, times: number][] = [];
  for (const [line, times] of run) {
    const number = lines.numberOf(line);
    const last = route.at(-1);
    if (last && last[0] + last[1] === number && last[2] === times) last[1]++;
    else route.push([number, 1, times]);
  }
  return route;
}
