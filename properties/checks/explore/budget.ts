// The limits of time and memory, which all systems of a run share, and the reports of progress.

import { setImmediate } from 'node:timers/promises';
import type { Graph } from './graph.js';
import type { Checked } from './property.js';
import type { Limits, Progress } from './result.js';
import type { Search } from './search.js';

// Asking the system for the memory in use is too slow to do at every turn.
const LOOK_INTERVAL_MS: number = 100;
// A graph this small is judged in no time, and so is judged however late it is.
const SMALL_GRAPH: number = 2000;

const YIELD_INTERVAL_MS: number = 20;
/** All work ends at this share of the time. The rest is for starting the program and saving the result. */
export const LAST_SHARE: number = 0.96;

class OutOfTime extends Error {}

let nextYield: number = 0;

/** Gives the event loop a turn now and then, in which threads are handed their work and Ctrl-C is noticed. */
export async function letOthersRun(): Promise<void> {
  if (performance.now() < nextYield) return;
  await setImmediate();
  nextYield = performance.now() + YIELD_INTERVAL_MS;
}

export class Budget {
  private nextLook: number = 0;

  constructor(
    private readonly limits: Limits = {},
    private readonly started: number = performance.now(),
    private readonly onProgress?: (progress: Progress) => void,
    readonly signal?: AbortSignal,
  ) {}

  /** Whether that share of the time has gone. After Ctrl-C, all of it has. */
  isPast(share: number): boolean {
    if (this.signal?.aborted) return true;
    const { seconds } = this.limits;
    return seconds !== undefined && performance.now() - this.started > share * seconds * 1000;
  }

  /** A function that reports on the work, and names the limit that it has reached. */
  watcher(system: string, share: number): (search: Search, transitionsRun?: number) => keyof Limits | undefined {
    const began = performance.now();
    return ({ graph, depth, transitions }: Search, transitionsRun?: number): keyof Limits | undefined => {
      if (this.isPast(share)) return 'seconds';
      const now = performance.now();
      if (now < this.nextLook) return undefined;
      this.nextLook = now + LOOK_INTERVAL_MS;
      const states = graph.store.size;
      const statesPerSecond = (states * 1000) / (now - began);
      const toRun = transitionsRun === undefined ? 0 : transitions - transitionsRun;
      this.onProgress?.({ system, states, frontier: states - graph.expanded, depth, statesPerSecond, toRun });
      const { megabytes } = this.limits;
      return megabytes !== undefined && process.memoryUsage.rss() > megabytes * 2 ** 20 ? 'megabytes' : undefined;
    };
  }

  /** The checks that are done before the time is up, and whether that is all of them. */
  async collect(graph: Graph, checks: Iterable<Checked>): Promise<{ checks: Checked[]; judged: boolean }> {
    const done: Checked[] = [];
    graph.watchTime = (): void => {
      if (graph.store.size > SMALL_GRAPH && this.isPast(LAST_SHARE)) throw new OutOfTime();
    };
    try {
      for (const checked of checks) {
        done.push(checked);
        await letOthersRun();
      }
    } catch (error) {
      if (error instanceof OutOfTime) return { checks: done, judged: false };
      throw error;
    }
    return { checks: done, judged: true };
  }
}
