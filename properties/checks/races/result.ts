import type {
  ExecutedLine,
  NucleusCoverage,
  Observation,
  Race,
  Step,
  System,
} from '../../../model/vocabulary/index.js';
import type { Failure } from '../../harness/lockstep/result.js';

/** Why one serial order does not explain what the nucleus did. */
export interface Objection {
  /** Such as `tick, SF$SEND(s, 1)`. */
  readonly order: string;
  /** The first difference, such as `semaphores.s.count`. */
  readonly path: string;
  readonly model: string;
  readonly nucleus: string;
}

export interface RaceFailure extends Failure {
  /** Empty if the nucleus broke a contract or looped. */
  readonly objections: readonly Objection[];
}

/** One run of a scenario on the nucleus. */
export interface RaceRun {
  readonly system: System;
  readonly steps: readonly Step[];
  /** Each injection has its `before`. Absent if the nucleus fails with no interrupt inside a step. */
  readonly race?: Race;
  /** What the nucleus did, as far as it got. */
  readonly trace: readonly Observation[];
  /** The task that runs after boot. */
  readonly booted: string;
  readonly failure?: RaceFailure;
}

export interface RaceCounterexample extends RaceRun {
  readonly failure: RaceFailure;
  /** The number of steps before shrinking. */
  readonly shrunkFrom: number;
  /** The scenario file, once it is saved. */
  readonly file?: string;
  /** The command that replays that file. */
  readonly replay?: string;
}

export interface InstructionsHit {
  /** All instructions of the nucleus. */
  readonly total: number;
  /** Those that can begin with interrupts on, by analysis of the binary. */
  readonly interruptible: number;
  /** Those before which the CPU took both a tick and a device's interrupt. */
  readonly hit: number;
  readonly missed: readonly ExecutedLine[];
}

export interface RaceFigures {
  /** Runs from a snapshot that were judged, each with one or more interrupts raised inside a step. */
  readonly injections: number;
  /** The same by the interrupts in a run. A burst is many ticks at one boundary. */
  readonly shapes: Readonly<Record<'singles' | 'pairs' | 'triples' | 'bursts', number>>;
  /** The same by what was interrupted: each call, `tick`, `boot`, and `idle` for a tick or a signal on an idle CPU. */
  readonly targets: Readonly<Record<string, number>>;
  /** The injections that were raised with interrupts off, and so were taken at a later boundary. */
  readonly heldOff: number;
  readonly scenarios: number;
  /** The steps that were interrupted, each from a state of its own. */
  readonly states: number;
  readonly instructions: InstructionsHit;
  /** In T-states, without users' routines. */
  readonly maxInterruptsOff: number;
  /** The most that is allowed, and where the longest stretch began. */
  readonly interruptsOff: { readonly limit: number; readonly from?: ExecutedLine };
}

export interface RacesResult extends RaceFigures {
  readonly formatVersion: 1;
  /** False with no counterexample if interrupts were off for too long. */
  readonly ok: boolean;
  /** Whether all the injections asked for were made. */
  readonly complete: boolean;
  readonly seed: number;
  readonly seconds: number;
  /** Kept races that were run before the search. */
  readonly kept: number;
  /** What ran, in races and in the steps around them. */
  readonly coverage: NucleusCoverage;
  readonly counterexample?: RaceCounterexample;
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
