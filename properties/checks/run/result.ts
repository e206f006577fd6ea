import { z } from 'zod';
import type { Wait } from '../../../model/vocabulary/index.js';
import { count, flag, type Inferred, text } from '../../harness/formats/result-fields.js';

const endingSchema = z.enum([
  /** The ticks asked for have run. */
  'ticks',
  /** No task can ever run again, and it is no deadlock: see `Usage.tasks`. */
  'finished',
  /** The program halted the CPU, and nothing can wake it. */
  'halted',
  /** Ticks were asked for, but the program has stopped the timer. */
  'timer-stopped',
  /** The host ended the run. */
  'stopped',
  'problem',
]);

const misuseSchema = z.enum([
  'wrong-token',
  'call-from-routine',
  'sign-outside-routine',
  'interrupts-enabled',
  'stack-overrun',
  'stack-left',
  'task-returned',
  'deadlock',
  'lost-tick',
  'bad-write',
  'wild-jump',
  'interrupt-storm',
  'tick-too-short',
  'data-race',
]);

const placeSchema = z.object({
  address: count,
  /** The nearest label before it, as `BOSS+12`. */
  symbol: text.optional(),
  file: text.optional(),
  line: count.optional(),
  /** In place of a line, for compiled code: the statement's number in the compiler's listing. */
  statement: count.optional(),
});

const registersSchema = z.object({ a: count, f: count, bc: count, de: count, hl: count, sp: count, pc: count });

const executedSchema = z.object({
  place: placeSchema,
  /** Disassembled. */
  text,
  /** How many instructions of the nucleus ran just before it, and are left out. */
  skipped: count.optional(),
});

const problemSchema = z.object({
  /** `nucleus-fault` is the nucleus's; every other kind is the program's. */
  kind: z.enum([...misuseSchema.options, 'nucleus-fault']),
  message: text,
  /** Null if no task was running. */
  task: text.nullable(),
  place: placeSchema,
  /** For a deadlock, each task in it, with the calls on its stack. */
  involved: z
    .array(z.object({ task: text, message: text, place: placeSchema, calls: z.array(placeSchema).optional() }))
    .optional(),
  registers: registersSchema.optional(),
  /** The CALL instructions whose return addresses are on the stack, innermost first. */
  calls: z.array(placeSchema).optional(),
  /** Oldest first. */
  lastInstructions: z.array(executedSchema).optional(),
});

const accessSchema = z.object({
  /** Such as "task t1" or "the RST 6.5 routine". */
  by: text,
  /** Null for an IT routine. */
  task: text.nullable(),
  write: flag,
  interruptsOff: flag,
  place: placeSchema,
});

const raceSchema = z.object({
  /** A label, or else words, such as "the payload of segment g". */
  variable: text,
  /** The first byte on which it was seen, and its distance from the start of the variable. */
  address: count,
  offset: count,
  first: accessSchema,
  second: accessSchema,
});

/** What does not fail a run, but would surprise its author. */
const warningSchema = z.object({
  kind: z.enum(['starved', 'unread-input', 'txrdy', 'overrun', 'serial-not-set', 'timer-not-set']),
  message: text,
  task: text.optional(),
  place: placeSchema.optional(),
});

const stackUseSchema = z.object({
  /** The high-water mark in bytes, with what the nucleus and interrupts put there. */
  used: count,
  size: count,
});

const taskUseSchema = z.object({
  name: text,
  /** T-states in its own code. */
  cycles: count,
  stack: stackUseSchema,
  calls: count,
  /** Calls in which it had to wait, and the T-states from call to return (or to the end of the run) in those. */
  waits: count,
  waitCycles: count,
  longestWaitCycles: count,
  /** At the end of the run. */
  suspended: flag,
  wait: z.custom<Wait>().nullable(),
});

/** What only a checked run knows. */
const usageSchema = z.object({
  calls: count,
  signals: count,
  /** How often a call, a tick or a signal overlapped another. */
  overlaps: count,
  tasks: z.array(taskUseSchema),
  /** With the tasks' own, these T-states add up to the run's. `routines` are the IT, enable and disable routines. */
  cycles: z.object({ nucleus: count, routines: count, idle: count }),
  systemStack: stackUseSchema,
});

const runResultSchema = z.object({
  formatVersion: z.literal(1),
  ok: flag,
  /** Whether it was checked against the model, which needs the description that `build` writes. */
  checked: flag,
  ending: endingSchema,
  ticks: count,
  cycles: count,
  /** On the board's clock. */
  seconds: count,
  instructions: count,
  problem: problemSchema.optional(),
  usage: usageSchema.optional(),
  warnings: z.array(warningSchema).optional(),
  /** Only if they were looked for. */
  races: z.array(raceSchema).optional(),
  seed: count.optional(),
});

export type Ending = Inferred<typeof endingSchema>;
export type Place = Inferred<typeof placeSchema>;
export type Problem = Inferred<typeof problemSchema>;
export type Executed = Inferred<typeof executedSchema>;
export type Race = Inferred<typeof raceSchema>;
export type RaceAccess = Inferred<typeof accessSchema>;
export type RunWarning = Inferred<typeof warningSchema>;
export type StackUse = Inferred<typeof stackUseSchema>;
export type TaskUse = Inferred<typeof taskUseSchema>;
export type Usage = Inferred<typeof usageSchema>;
export type RunResult = Inferred<typeof runResultSchema>;
