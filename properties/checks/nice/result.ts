import type { Chart, ModelCoverage, NucleusCoverage } from '../../../model/vocabulary/index.js';
import type { RunResult } from '../run/result.js';

export interface NiceViolation {
  readonly property: string;
  readonly detail: string;
}

export interface NiceCounterexample {
  /** What broke: the machines alone, or the 8085 code on boards. */
  readonly subject: 'machine' | 'boards';
  readonly violations: readonly NiceViolation[];
  /** What happened in the shrunk trial, a line each. */
  readonly story: readonly string[];
  /** A command that finds it again. */
  readonly replay?: string;
}

export interface NiceResult {
  readonly formatVersion: 1;
  readonly ok: boolean;
  readonly seed: number;
  readonly seconds: number;
  /** Trials on boards, and the sends and frames in them. */
  readonly runs: number;
  readonly sends: number;
  readonly frames: number;
  /** Trials of the machines alone. */
  readonly machineRuns: number;
  /** What must always hold. */
  readonly properties: readonly string[];
  readonly chart: Chart;
  /** Of the machines as they followed the 8085 code. */
  readonly coverage: ModelCoverage;
  /** Of NICE's own sources. */
  readonly listing: NucleusCoverage;
  /** How often each situation came about on the boards. */
  readonly sometimes: Readonly<Record<string, number>>;
  readonly counterexample?: NiceCounterexample;
}

export interface SerbusResult {
  readonly formatVersion: 1;
  readonly ok: boolean;
  readonly seed: number;
  /** On the boards' clocks. */
  readonly seconds: number;
  /** Frames sent, and how many of them the noise struck. */
  readonly frames: number;
  readonly lost: number;
  readonly corrupted: number;
  readonly repeated: number;
  /** By station number: what it printed, and how its run went. */
  readonly stations: readonly { readonly output: string; readonly run: RunResult }[];
}
