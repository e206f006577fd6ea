// The whole check: kept races first, then the sweep, and the first failure shrunk.

import { randomInt } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import type { Scenario } from '../../../model/vocabulary/index.js';
import { replayRace } from './replay.js';
import type { RacesResult } from './result.js';
import { shrinkRace } from './shrink.js';
import { type Found, Sweep, THOROUGH } from './sweep.js';

/** Leaves about a million without those that are raised while interrupts are off. */
export const DEFAULT_INJECTIONS: number = 1_200_000;

export interface RacesOptions {
  readonly seed?: number;
  readonly injections?: number;
  /** Those with a race are replayed before the search. */
  readonly kept?: readonly Scenario[];
  /** Ends the search with what has been done so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (injections: number) => void;
}

export async function checkRaces(nucleus: NucleusKernel, options: RacesOptions = {}): Promise<RacesResult> {
  const { seed = randomInt(2 ** 32), injections = DEFAULT_INJECTIONS, kept = [], signal, onProgress } = options;
  const began = performance.now();
  const sweep = new Sweep(nucleus, { seed, injections }, THOROUGH);
  let found = firstStillFailing(nucleus, kept);
  while (found === undefined && !sweep.done && !signal?.aborted) {
    found = sweep.next();
    onProgress?.(sweep.tally.injections);
    await setImmediate();
  }
  const figures = sweep.tally.figures(nucleus);
  const coverage = nucleus.coverage();
  const counterexample = found && (await shrinkRace(nucleus, found, signal));
  return {
    formatVersion: 1,
    ok: found === undefined && figures.maxInterruptsOff <= figures.interruptsOff.limit,
    complete: sweep.done,
    seed,
    seconds: (performance.now() - began) / 1000,
    kept: kept.filter(({ race }: Scenario) => race).length,
    ...figures,
    coverage,
    ...(counterexample && { counterexample }),
  };
}

function firstStillFailing(nucleus: NucleusKernel, kept: readonly Scenario[]): Found | undefined {
  for (const scenario of kept) {
    if (scenario.race === undefined) continue;
    const { system, steps, race, failure } = replayRace(nucleus, { ...scenario, race: scenario.race });
    if (failure !== undefined) return { scenario: { system, steps, race }, failure };
  }
  return undefined;
}
