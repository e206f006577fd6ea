// The whole check: kept races first, then the sweep, and the first failure shrunk.

import { randomInt } from 'node:crypto';
import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import type { InstructionCoverage, NucleusCoverage, Scenario } from '../../../model/vocabulary/index.js';
import { replayRace } from './replay.js';
import type { RacesResult } from './result.js';
import { type Round, type RoundResult, roundsOf, runRounds } from './rounds.js';
import { shrinkRace } from './shrink.js';
import type { Found } from './sweep.js';
import { Tally } from './tally.js';

/** Leaves about a million without those that are raised while interrupts are off. */
export const DEFAULT_INJECTIONS: number = 1_200_000;

export interface RacesOptions {
  readonly seed?: number;
  readonly injections?: number;
  /** Threads, this one among them; 1 if absent. The result does not depend on it. */
  readonly workers?: number;
  /** Those with a race are replayed before the search. */
  readonly kept?: readonly Scenario[];
  /** Ends the search with what has been done so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (injections: number) => void;
}

export async function checkRaces(nucleus: NucleusKernel, options: RacesOptions = {}): Promise<RacesResult> {
  const { seed = randomInt(2 ** 32), injections = DEFAULT_INJECTIONS, kept = [], signal, onProgress } = options;
  const began = performance.now();
  const stillFailing = firstStillFailing(nucleus, kept);
  const rounds = (): Iterable<Round> => (stillFailing ? [] : roundsOf(nucleus.firmware.sources, seed, injections));
  const workers = Math.max(1, countUpTo(rounds(), options.workers ?? 1));
  const results = await runRounds(rounds(), { workers, signal, onProgress });
  const found = stillFailing ?? results.find((result: RoundResult) => result.found)?.found;
  const finished = results.filter(({ done }: RoundResult) => done).length;
  const tally = new Tally();
  for (const { counts } of results) tally.add(counts);
  const coverage = results.reduce(withCoverage, nucleus.coverage());
  const figures = tally.figures(nucleus, coverage);
  const counterexample = found && (await shrinkRace(nucleus, found, signal));
  return {
    formatVersion: 1,
    ok: found === undefined && figures.maxInterruptsOff <= figures.interruptsOff.limit,
    complete: finished > 0 && countUpTo(rounds(), finished + 1) === finished,
    seed,
    seconds: (performance.now() - began) / 1000,
    kept: kept.filter(({ race }: Scenario) => race).length,
    ...figures,
    coverage,
    ...(counterexample && { counterexample }),
  };
}

function countUpTo(items: Iterable<unknown>, most: number): number {
  let count = 0;
  for (const _ of items) if (++count === most) break;
  return count;
}

function withCoverage({ sources, instructions }: NucleusCoverage, { coverage }: RoundResult): NucleusCoverage {
  const sum = ({ runs, taken, ...place }: InstructionCoverage, at: number): InstructionCoverage => ({
    ...place,
    runs: runs + coverage[at].runs,
    taken: taken === null ? null : taken + (coverage[at].taken ?? 0),
  });
  return { sources, instructions: instructions.map(sum) };
}

function firstStillFailing(nucleus: NucleusKernel, kept: readonly Scenario[]): Found | undefined {
  for (const scenario of kept) {
    if (scenario.race === undefined) continue;
    const { system, environment, steps, race, failure } = replayRace(nucleus, { ...scenario, race: scenario.race });
    if (failure !== undefined)
      return { scenario: { system, ...(environment && { environment }), steps, race }, failure };
  }
  return undefined;
}
