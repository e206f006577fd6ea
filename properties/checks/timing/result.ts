// What `termes timing` found. Times are T-states in the nucleus, without users' routines. All are observed,
// but for those under `proven`.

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
  /** What no path exceeds. Null if that could not be proven, and absent if there are no paths to it. */
  proven: count.nullable().optional(),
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

/** T-states: `base` + `perTask` * tasks + `perClass` * classes. */
const formulaSchema = z.object({ base: z.number(), perTask: z.number(), perClass: z.number() });

/** `total` is the T-states, or the bytes on the stack, after it. An interrupt and users' code have no file and line. */
const pathLineSchema = z.object({ file: text.optional(), line: count.optional(), text, total: count.optional() });

/** Null if there is none, and `unproven` then says why. */
const provenBound = count.nullable();

const provenSchema = z.object({
  maxInterruptsOff: provenBound,
  taskStack: provenBound,
  systemStack: provenBound,
  /** The worst path for each. For a stack it has only the instructions that push what is on it at its deepest. */
  paths: z.record(z.enum(['maxInterruptsOff', 'taskStack', 'systemStack']), z.array(pathLineSchema)),
  /** `tick`, `latency` and `calls` are for a system of this size. */
  tasks: count,
  classes: count,
  tick: provenBound,
  latency: provenBound,
  calls: z.record(z.enum(CALL_NAMES), provenBound),
  /** For any size: by call, and for `tick` and `latency`. */
  formulas: z.record(text, formulaSchema.nullable()),
  /** How many routines and macros are proven to change no more than their `Clobbers:` comment says. */
  clobbers: count,
  /** The files that have no annotations, and were lent ours. */
  unannotated: z.array(text),
  /** Sentences: why the result is not ok, and what has no bound. */
  faults: z.array(text),
  unproven: z.array(text),
});

export const timingResultSchema = z.object({
  formatVersion: z.literal(1),
  /** Every bound holds, nothing was lost, and the analysis found no fault. */
  ok: flag,
  /** Everything has a proven bound. */
  complete: flag.optional(),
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
  /** From a device's interrupt on an idle CPU to the instruction after the task's IT$TSIW, with a tick or not. */
  latency: timingSchema,
  /** The longest stretch, for each of `taskCounts`. */
  interruptsOff: z.array(count),
  worstCases: z.array(worstCaseSchema),
  timeChains: z.array(timeChainCostSchema),
  freeRuns: z.array(freeRunSchema),
  storm: stormSchema,
  /** The worst with 255 tasks and 255 classes: by call, and for `tick` and `latency`. Older results lack these two. */
  manyClasses: z.record(text, count).optional(),
  proven: provenSchema.optional(),
});

export type Spread = Inferred<typeof spreadSchema>;
export type Timing = Inferred<typeof timingSchema>;
export type Bound = Inferred<typeof boundSchema>;
export type WorstCase = Inferred<typeof worstCaseSchema>;
export type TimeChainCost = Inferred<typeof timeChainCostSchema>;
export type Losses = Inferred<typeof lossesSchema>;
export type FreeRun = Inferred<typeof freeRunSchema>;
export type Storm = Inferred<typeof stormSchema>;
export type Formula = Inferred<typeof formulaSchema>;
export type PathLine = Inferred<typeof pathLineSchema>;
export type Proven = Inferred<typeof provenSchema>;
export type TimingResult = Inferred<typeof timingResultSchema>;

/** The nucleus broke a contract while it was measured. `faults` and `paths` are what the analysis has to add. */
export interface TimingFailure extends Pick<Proven, 'faults' | 'paths'> {
  readonly formatVersion: 1;
  readonly ok: false;
  readonly fault: string;
}
