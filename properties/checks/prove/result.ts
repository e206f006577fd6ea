import { z } from 'zod';
import { count, executedLineSchema, flag, type Inferred, text, texts } from '../../harness/formats/result-fields.js';
import { counterexampleSchema } from '../../harness/lockstep/result.js';

const figuresSchema = z.object({
  /** States with their numbers left open. */
  structures: count,
  /** One for each step from each structure that held for all values. */
  proofs: count,
  /** Through the model, the nucleus and the checks together. */
  paths: count,
});

const systemProofSchema = figuresSchema.extend({
  name: text,
  /** How many it has of each. */
  bounds: z.object({
    ...{ tasks: count, classes: count, rows: count, timeChains: count },
    ...{ semaphores: count, mailboxes: count, segments: count, exchanges: count },
  }),
  calls: texts,
  /** `proven` is the whole induction. `stopped` has found no fault, and says nothing of runs of any length. */
  outcome: z.enum(['proven', 'failed', 'stopped']),
  /** Why it stopped, in words that follow "because". */
  reason: text.optional(),
});

/** A step that fails for values that the invariants allow, though no scenario was found to make it fail. */
const unreachedSchema = z.object({
  system: text,
  /** The state, with an example of those values. Absent for boot. */
  state: text.optional(),
  step: text,
  message: text,
});

export const proveResultSchema = figuresSchema.extend({
  formatVersion: z.literal(1),
  /** False with no counterexample if there is `unreached`. */
  ok: flag,
  /** Whether every system was proven. */
  complete: flag,
  seconds: count,
  /** With a counterexample, those up to the one that gave it. */
  systems: z.array(systemProofSchema),
  instructions: z.object({ total: count, run: count, missed: z.array(executedLineSchema) }),
  counterexample: counterexampleSchema.optional(),
  unreached: unreachedSchema.optional(),
});

export type Figures = Inferred<typeof figuresSchema>;
export type SystemProof = Inferred<typeof systemProofSchema>;
export type Unreached = Inferred<typeof unreachedSchema>;
export type ProveResult = Inferred<typeof proveResultSchema>;
