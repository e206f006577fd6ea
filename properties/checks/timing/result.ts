// What `termes timing` found. Times are T-states in the nucleus, without users' routines: observed, not proven.

import { z } from 'zod';
import { CALL_NAMES, type SourcePosition } from '../../../model/vocabulary/index.js';
import { count, flag, type Inferred, text } from '../../harness/formats/result-fields.js';

const spreadSchema = z.object({ best: count, worst: count });

/** Over all task counts, and then for each of `taskCounts`. */
const timingSchema = spreadSchema.extend({ byTasks: z.array(spreadSchema) });

const boundSchema = z.object({
  name: text,
  unit: z.enum(['T-states', 'bytes']),
  measured: count,
  /** Above this the result is not ok. */
  limit: count,
});

const worstCaseSchema = z.object({
  name: text,
  /** For each of `taskCounts`. */
  states: z.array(count),
});

/** TS$DLAY, with every delay in turn, while all other tasks sleep to deadlines one tick apart. */
const timeChainCostSchema = z.object({ timeChains: count, mean: count, worst: count });

const lossesSchema = z.object({ ticks: count, ticksLost: count, signals: count, signalsLost: count });

/** A worst case with 255 tasks, the timer free-running at 10 ms, and a device that signals all the while. */
const freeRunSchema = lossesSchema.extend({
  name: text,
  /** The longest time between two chances for a task to run, with the interrupts that fell in it. */
  longestBusy: count,
});

const stormSchema = lossesSchema.extend({
  /** The most bytes that the nucleus used of a task's stack, and how many it may. */
  taskStack: count,
  stackReserve: count,
  systemStack: count,
});

export const timingResultSchema = z.object({
  formatVersion: z.literal(1),
  /** Every bound holds and nothing was lost. */
  ok: flag,
  codeBytes: count,
  /** From the timer's interrupt to the next task's instruction, with two equal tasks. */
  tickSwitch: count,
  maxInterruptsOff: count,
  /** Where that stretch begins. */
  maxInterruptsOffAt: z.custom<SourcePosition>().nullable(),
  bounds: z.array(boundSchema),
  modules: z.array(z.object({ file: text, bytes: count })),
  taskCounts: z.array(count),
  /** From a call's first instruction (for IT$SIGN, the interrupt) until a task runs or the CPU halts. */
  calls: z.record(z.enum(CALL_NAMES), timingSchema),
  tick: timingSchema,
  /** From a device's interrupt on an idle CPU to the instruction after the task's IT$TSIW. */
  latency: timingSchema,
  /** The longest stretch, for each of `taskCounts`. */
  interruptsOff: z.array(count),
  worstCases: z.array(worstCaseSchema),
  timeChains: z.array(timeChainCostSchema),
  freeRuns: z.array(freeRunSchema),
  storm: stormSchema,
});

export type Spread = Inferred<typeof spreadSchema>;
export type Timing = Inferred<typeof timingSchema>;
export type Bound = Inferred<typeof boundSchema>;
export type WorstCase = Inferred<typeof worstCaseSchema>;
export type TimeChainCost = Inferred<typeof timeChainCostSchema>;
export type Losses = Inferred<typeof lossesSchema>;
export type FreeRun = Inferred<typeof freeRunSchema>;
export type Storm = Inferred<typeof stormSchema>;
export type TimingResult = Inferred<typeof timingResultSchema>;
