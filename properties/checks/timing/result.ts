// What `termes timing` found. Times are T-states in the nucleus, without users' routines: observed, not proven.

import type { CallName, SourcePosition } from '../../../model/vocabulary/index.js';

export interface Spread {
  readonly best: number;
  readonly worst: number;
}

/** Over all task counts, and then for each of `taskCounts`. */
export interface Timing extends Spread {
  readonly byTasks: readonly Spread[];
}

export interface Bound {
  readonly name: string;
  readonly unit: 'T-states' | 'bytes';
  readonly measured: number;
  /** Above this the result is not ok. */
  readonly limit: number;
}

export interface WorstCase {
  readonly name: string;
  /** For each of `taskCounts`. */
  readonly states: readonly number[];
}

/** TS$DLAY, with every delay in turn, while all other tasks sleep to deadlines one tick apart. */
export interface TimeChainCost {
  readonly timeChains: number;
  readonly mean: number;
  readonly worst: number;
}

export interface Losses {
  readonly ticks: number;
  readonly ticksLost: number;
  readonly signals: number;
  readonly signalsLost: number;
}

/** A worst case with 255 tasks, the timer free-running at 10 ms, and a device that signals all the while. */
export interface FreeRun extends Losses {
  readonly name: string;
  /** The longest time between two chances for a task to run, with the interrupts that fell in it. */
  readonly longestBusy: number;
}

export interface Storm extends Losses {
  /** The most bytes that the nucleus used of a task's stack, and how many it may. */
  readonly taskStack: number;
  readonly stackReserve: number;
  readonly systemStack: number;
}

export interface TimingResult {
  readonly formatVersion: 1;
  /** Every bound holds and nothing was lost. */
  readonly ok: boolean;
  readonly codeBytes: number;
  /** From the timer's interrupt to the next task's instruction, with two equal tasks. */
  readonly tickSwitch: number;
  readonly maxInterruptsOff: number;
  /** Where that stretch begins. */
  readonly maxInterruptsOffAt: SourcePosition | null;
  readonly bounds: readonly Bound[];
  readonly modules: readonly { readonly file: string; readonly bytes: number }[];
  readonly taskCounts: readonly number[];
  /** From a call's first instruction (for IT$SIGN, the interrupt) until a task runs or the CPU halts. */
  readonly calls: Readonly<Record<CallName, Timing>>;
  readonly tick: Timing;
  /** From a device's interrupt on an idle CPU to the instruction after the task's IT$TSIW. */
  readonly latency: Timing;
  /** The longest stretch, for each of `taskCounts`. */
  readonly interruptsOff: readonly number[];
  readonly worstCases: readonly WorstCase[];
  readonly timeChains: readonly TimeChainCost[];
  readonly freeRuns: readonly FreeRun[];
  readonly storm: Storm;
}
