import { z } from 'zod';
import { CALL_NAMES, type Status, type System } from '../../../model/vocabulary/index.js';
import {
  count,
  counts,
  flag,
  type Inferred,
  modelCoverageSchema,
  nucleusCoverageSchema,
  text,
  texts,
} from '../../harness/formats/result-fields.js';
import { rulesSchema } from '../../harness/formats/rules.js';
import { counterexampleSchema } from '../../harness/lockstep/result.js';
import { changeSchema, inferenceSchema } from '../rules/result.js';

/** For each call, how often it gave each status. Every status that it can give is there, with 0 if it never did. */
const callStatusesSchema = z.record(z.enum(CALL_NAMES), counts as z.ZodType<Partial<Record<Status, number>>>);

/** The coverage of two sets of runs is the sum of theirs. */
const coverageSchema = z.object({
  model: modelCoverageSchema,
  /** Absent if the nucleus was not among the kernels. */
  nucleus: nucleusCoverageSchema.optional(),
  calls: callStatusesSchema,
  /** How often each rare situation came about, by its name. */
  sometimes: counts,
  /** Scenarios without a verdict, as the rules allowed too many states to keep. Absent if there were none. */
  undecided: count.optional(),
});

/** How many different things of each kind had been reached after so many steps. */
const growthPointSchema = z.object({ steps: count, transitions: count, statuses: count, sometimes: count });

const boundsSchema = z.object({
  runs: count.optional(),
  seconds: count.optional(),
  /** The calls that runs were restricted to; absent if all 29 were made. */
  calls: z.array(z.enum(CALL_NAMES)).optional(),
  /** False if the rules have sends from interrupts, but the kernel has none. */
  interrupts: flag.optional(),
  /** The system of every run; absent if systems were random. */
  system: z.custom<System>((system) => Array.isArray(Object(system).tasks), 'it holds no valid system').optional(),
  /** The scenario that `shrink` was given in place of a search. */
  file: text.optional(),
});

/** The search for further faults. It ends with `faults` if there are too many failures to go round. */
const keptGoingSchema = z.object({ runs: count, stoppedBy: z.enum(['runs', 'time', 'faults', 'interrupt']) });

export const verifyResultSchema = z
  .object({
    formatVersion: z.literal(1),
    ok: flag,
    seed: count,
    runs: count,
    steps: count,
    /** Of the whole command, shrinking included. */
    seconds: count,
    /** The model first. */
    kernels: texts,
    /** Absent for TERMES's. */
    rules: rulesSchema.optional(),
    /** How `--rules auto` came by the rules. */
    inferred: inferenceSchema.optional(),
    /** The calls that were left out because the adapter said that it lacks them. */
    lacks: inferenceSchema.shape.lacks.optional(),
    /** Changes to the rules, under each of which the counterexample would be none. */
    explainedBy: z.array(changeSchema).optional(),
    bounds: boundsSchema,
    stoppedBy: z.enum(['runs', 'time', 'fault', 'interrupt']),
    /** Empty if only observations were compared. */
    invariants: texts,
    /** Kept failures that were run before the search. */
    kept: count,
    coverage: coverageSchema,
    growth: z.array(growthPointSchema),
    counterexample: counterexampleSchema.optional(),
    /** With `--keep-going`: one for each fault, `counterexample` first. */
    counterexamples: z.array(counterexampleSchema).optional(),
    keptGoing: keptGoingSchema.optional(),
  })
  .refine(
    ({ ok, counterexample }) => ok === (counterexample === undefined),
    'its verdict and its counterexample disagree',
  );

export type Coverage = Inferred<typeof coverageSchema>;
export type KeptGoing = Inferred<typeof keptGoingSchema>;
export type GrowthPoint = Inferred<typeof growthPointSchema>;
export type VerifyResult = Inferred<typeof verifyResultSchema>;
