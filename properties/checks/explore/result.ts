import { z } from 'zod';
import { FINDING_KINDS, type Rules, type Scenario, type System } from '../../../model/vocabulary/index.js';
import { count, flag, type Inferred, playable, text, texts } from '../../harness/formats/result-fields.js';
import { explainedSchema, failureSchema } from '../../harness/lockstep/result.js';

const findingSchema = explainedSchema.extend({
  kind: z.enum(FINDING_KINDS),
  /** False for what the rules allow and the user should only know of. */
  fault: flag,
  /** One line. */
  message: text,
  /** A shortest way there from boot, with the model's trace. */
  scenario: playable(z.custom<Scenario>()),
  /** The task that runs after boot. */
  booted: text.nullable(),
  /** For a lasso: the steps from this index to the end can repeat for ever. */
  loopFrom: count.optional(),
  /** The task that a lasso holds up, and the index in its program of the call that keeps failing. */
  task: text.optional(),
  instruction: count.optional(),
  /** What the tasks do between the steps. */
  statements: z.array(z.object({ after: count, task: text, text })).optional(),
  failure: failureSchema.optional(),
  /** The scenario file, once it is saved, and the command that replays it. */
  file: text.optional(),
  replay: text.optional(),
});

const propertyResultSchema = z.object({
  name: text,
  /**
   * - `noted`: it does not hold, but the rules never promised it.
   * - `unsettled`: not broken in a search that was cut short.
   * - `vacuous`: at stake in no state.
   */
  verdict: z.enum(['holds', 'broken', 'noted', 'unsettled', 'vacuous']),
});

const limitsSchema = z.object({ states: count.optional(), seconds: count.optional(), megabytes: count.optional() });

const systemResultSchema = z.object({
  name: text,
  system: z.custom<System>(),
  /** What was tried in each state and what was assumed, a sentence each. */
  bounds: texts,
  ok: flag,
  /** Every state within the bounds was visited. Without this, `ok` proves nothing. */
  complete: flag,
  stoppedBy: z.enum([...limitsSchema.keyof().options, 'fault', 'interrupt']).nullable(),
  states: count,
  transitions: count,
  /** How many of the transitions were run on the kernels, if not all. */
  transitionsRun: count.optional(),
  /** States that differ only in the order of the ready tasks were taken as one. */
  reduced: flag.optional(),
  /** The most steps that any state is from boot. */
  depth: count,
  seconds: count,
  properties: z.array(propertyResultSchema),
  findings: z.array(findingSchema),
});

export const exploreResultSchema = z.object({
  formatVersion: z.literal(1),
  ok: flag,
  complete: flag,
  states: count,
  transitions: count,
  seconds: count,
  /** Those on which every transition was run. */
  kernels: texts,
  invariants: texts,
  limits: limitsSchema,
  systems: z.array(systemResultSchema),
  /** The user's system was too large to take whole, so `systems` are parts of its calls. */
  narrowed: flag.optional(),
  /** What else the reader should know of the whole run, a sentence each. */
  notes: texts.optional(),
  /** Absent for TERMES's. */
  rules: z.custom<Rules>().optional(),
  /** The systems that the run did not get to. */
  skipped: texts,
});

export interface Progress {
  readonly system: string;
  readonly states: number;
  /** States found and not yet expanded. */
  readonly frontier: number;
  readonly depth: number;
  readonly statesPerSecond: number;
  /** Transitions found and not yet run on the kernels. */
  readonly toRun: number;
}

export type Finding = Inferred<typeof findingSchema>;
export type PropertyResult = Inferred<typeof propertyResultSchema>;
export type Limits = Inferred<typeof limitsSchema>;
export type SystemResult = Inferred<typeof systemResultSchema>;
export type ExploreResult = Inferred<typeof exploreResultSchema>;
