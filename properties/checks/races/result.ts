import { z } from 'zod';
import type { Race } from '../../../model/vocabulary/index.js';
import {
  count,
  counts,
  executedLineSchema,
  flag,
  type Inferred,
  nucleusCoverageSchema,
  playable,
  text,
} from '../../harness/formats/result-fields.js';
import { failureSchema, shrunkSchema } from '../../harness/lockstep/result.js';

/** Why one serial order does not explain what the nucleus did. */
const orderMismatchSchema = z.object({
  /** Such as `tick, SF$SEND(s, 1)`. */
  order: text,
  /** The first difference, such as `semaphores.s.count`. */
  path: text,
  model: text,
  nucleus: text,
});

const raceFailureSchema = failureSchema.extend({
  /** Empty if the nucleus broke a contract or looped. */
  objections: z.array(orderMismatchSchema),
});

/** Here `trace` is what the nucleus did, as far as it got. */
const raceCounterexampleSchema = playable(
  shrunkSchema.extend({
    /** Each injection has its `before`. Absent if the nucleus fails with no interrupt inside a step. */
    race: z.custom<Race>().optional(),
    failure: raceFailureSchema,
  }),
);

const instructionsHitSchema = z.object({
  /** All instructions of the nucleus. */
  total: count,
  /** Those that can begin with interrupts on, by analysis of the binary. */
  interruptible: count,
  /** Those before which the CPU took both a tick and a device's interrupt. */
  hit: count,
  missed: z.array(executedLineSchema),
});

const raceFiguresSchema = z.object({
  /** Runs from a snapshot that were judged, each with one or more interrupts raised inside a step. */
  injections: count,
  /** The same by the interrupts in a run. A burst is many ticks at one boundary. */
  shapes: z.record(z.enum(['singles', 'pairs', 'triples', 'bursts']), count),
  /** The same by what was interrupted: each call, `tick`, `boot`, and `idle` for a tick or a signal on an idle CPU. */
  targets: counts,
  /** The injections that were raised with interrupts off, and so were taken at a later boundary. */
  heldOff: count,
  scenarios: count,
  /** Of those, how many were at the carries and how many of a crowd. Older results have neither, nor `most`. */
  carries: count.optional(),
  crowds: count.optional(),
  /** The most tasks and classes in a system that was raced, and the most signals that one IT routine made. */
  most: z.object({ tasks: count, classes: count, signals: count }).optional(),
  /** The steps that were interrupted, each from a state of its own. */
  states: count,
  instructions: instructionsHitSchema,
  /** In T-states, without users' routines. */
  maxInterruptsOff: count,
  /** The most that is allowed, and where the longest stretch began. */
  interruptsOff: z.object({ limit: count, from: executedLineSchema.optional() }),
});

export const racesResultSchema = raceFiguresSchema.extend({
  formatVersion: z.literal(1),
  /** False with no counterexample if interrupts were off for too long. */
  ok: flag,
  /** Whether all the injections asked for were made. */
  complete: flag,
  seed: count,
  seconds: count,
  /** Kept races that were run before the search. */
  kept: count,
  /** What ran, in races and in the steps around them. */
  coverage: nucleusCoverageSchema,
  counterexample: raceCounterexampleSchema.optional(),
});

/** One run of a scenario on the nucleus. */
export interface RaceRun
  extends Pick<
    RaceCounterexample,
    'system' | 'environment' | 'steps' | 'race' | 'trace' | 'booted' | 'rules' | 'explanation'
  > {
  readonly failure?: RaceFailure;
}

/** Of a scenario with a race. */
export interface RaceReplay extends RaceRun {
  readonly formatVersion: 1;
  readonly ok: boolean;
  /** What came of the boundaries that the scenario names: `moved` if the step does not pass them, null if it names none. */
  readonly asWritten: 'failed' | 'held' | 'moved' | null;
  /** The placements that were tried, and whether the search was over all boundaries or a sample. */
  readonly injections: number;
  readonly complete: boolean;
}

export type OrderMismatch = Inferred<typeof orderMismatchSchema>;
export type RaceFailure = Inferred<typeof raceFailureSchema>;
export type RaceCounterexample = Inferred<typeof raceCounterexampleSchema>;
export type InstructionsHit = Inferred<typeof instructionsHitSchema>;
export type RaceFigures = Inferred<typeof raceFiguresSchema>;
export type RacesResult = Inferred<typeof racesResultSchema>;
