import { z } from 'zod';
import {
  chartSchema,
  count,
  counts,
  flag,
  type Inferred,
  modelCoverageSchema,
  nucleusCoverageSchema,
  text,
  texts,
} from '../../harness/formats/result-fields.js';
import type { RunResult } from '../run/result.js';

const niceViolationSchema = z.object({ property: text, detail: text });

const niceCounterexampleSchema = z.object({
  /** What broke: the machines alone, or the 8085 code on boards. */
  subject: z.enum(['machine', 'boards']),
  violations: z.array(niceViolationSchema),
  /** What happened in the shrunk trial, a line each. */
  story: texts,
  /** A command that finds it again. */
  replay: text.optional(),
});

export const niceResultSchema = z.object({
  formatVersion: z.literal(1),
  ok: flag,
  seed: count,
  seconds: count,
  /** Trials on boards, and the sends and frames in them. */
  runs: count,
  sends: count,
  frames: count,
  /** Trials of the machines alone. */
  machineRuns: count,
  /** What must always hold. */
  properties: texts,
  chart: chartSchema,
  /** Of the machines as they followed the 8085 code. */
  coverage: modelCoverageSchema,
  /** Of NICE's own sources. */
  listing: nucleusCoverageSchema,
  /** How often each situation came about on the boards. */
  sometimes: counts,
  counterexample: niceCounterexampleSchema.optional(),
});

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

export type NiceViolation = Inferred<typeof niceViolationSchema>;
export type NiceCounterexample = Inferred<typeof niceCounterexampleSchema>;
export type NiceResult = Inferred<typeof niceResultSchema>;
