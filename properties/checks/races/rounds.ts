// A search is cut into rounds, each a sweep with a seed and a nucleus of its own. What a round finds depends on nothing
// else, and the rounds are added up in order, so the result is the same however many threads run them.

import { setImmediate } from 'node:timers/promises';
import { createNucleusKernel, type NucleusSources } from '../../../impl/nucleus/kernel.js';
import type { InstructionCoverage } from '../../../model/vocabulary/index.js';
import { seededRandom } from '../../harness/generation/random.js';
import { startPool } from '../../harness/threads/pool.js';
import { type Found, Sweep, type SweepOptions, THOROUGH } from './sweep.js';
import type { Counts } from './tally.js';

export interface Round extends SweepOptions {
  readonly sources: NucleusSources;
  readonly number: number;
}

export interface RoundResult {
  readonly counts: Counts;
  readonly coverage: readonly InstructionCoverage[];
  /** Whether it made all its injections. */
  readonly done: boolean;
  readonly found?: Found;
}

export interface RoundsOptions {
  readonly workers: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (injections: number) => void;
}

/** A round must be long enough to meet the rare states. The last ones are shorter, so that the threads end together. */
const ROUND_SIZE = { most: 100_000, least: 25_000 } as const;

export function* roundsOf(sources: NucleusSources, seed: number, injections: number): Generator<Round> {
  const seeds = seededRandom(seed);
  for (let [number, left] = [0, injections]; left > 0; number++) {
    const size = Math.min(left, ROUND_SIZE.most, Math.max(ROUND_SIZE.least, Math.ceil(left / 3)));
    yield { sources, number, seed: seeds.between(0, 2 ** 31 - 1), injections: size };
    left -= size;
  }
}

/** `goesOn` is told of the injections so far after each scenario, and may end the round. */
export async function runRound(round: Round, goesOn: (made: number) => boolean = () => true): Promise<RoundResult> {
  const nucleus = createNucleusKernel({ sources: round.sources });
  const sweep = new Sweep(nucleus, round, THOROUGH);
  let found: Found | undefined;
  while (found === undefined && !sweep.done && goesOn(sweep.tally.injections)) {
    found = sweep.next();
    await setImmediate();
  }
  return { counts: sweep.tally.counts, coverage: nucleus.coverage().instructions, done: sweep.done, found };
}

/** In order, up to the first that found a failure. This thread is one of the workers. */
export async function runRounds(rounds: Iterable<Round>, options: RoundsOptions): Promise<RoundResult[]> {
  const { workers, signal, onProgress } = options;
  const waiting = rounds[Symbol.iterator]();
  const results: RoundResult[] = [];
  /** The rounds that other threads are in, each with the means to end it. */
  const running = new Map<number, AbortController>();
  let [made, last] = [0, Number.POSITIVE_INFINITY];
  const isWanted = ({ number }: Round): boolean => number <= last && !signal?.aborted;
  const dropUnwanted = (): void => {
    for (const [number, stop] of running) if (number > last || signal?.aborted) stop.abort();
  };
  const work = async (run: (round: Round) => Promise<RoundResult | undefined>): Promise<void> => {
    for (let next = waiting.next(); !next.done && isWanted(next.value); next = waiting.next()) {
      const [{ number }, result] = [next.value as Round, await run(next.value)];
      if (result === undefined) return;
      results[number] = result;
      made += result.counts.injections;
      if (result.found) last = Math.min(last, number);
      dropUnwanted();
    }
  };
  const here = (round: Round): Promise<RoundResult> =>
    runRound(round, (more: number): boolean => {
      onProgress?.(made + more);
      return isWanted(round);
    });
  const entry = new URL('./thread.js', import.meta.url);
  const pool = workers > 1 ? await startPool<Round, RoundResult>(entry, workers - 1, undefined) : undefined;
  const elsewhere = async (round: Round): Promise<RoundResult | undefined> => {
    const [number, stop] = [round.number, new AbortController()];
    running.set(number, stop);
    try {
      return await pool?.run(round, { signal: stop.signal });
    } catch (error) {
      if (stop.signal.aborted) return undefined;
      throw error;
    } finally {
      running.delete(number);
    }
  };
  signal?.addEventListener('abort', dropUnwanted);
  try {
    await Promise.all([work(here), ...Array.from({ length: workers - 1 }, () => work(elsewhere))]);
    return results.slice(0, last + 1).flat();
  } finally {
    last = -1;
    signal?.removeEventListener('abort', dropUnwanted);
    await pool?.destroy();
  }
}
