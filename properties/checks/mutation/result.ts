import { z } from 'zod';
import { count, flag, type Inferred, text, texts } from '../../harness/formats/result-fields.js';

/** What a mutant faces: the searches of `verify` and of `races`, the bounds of `timing` and, for some, `prove`. */
const checkSchema = z.enum(['verify', 'races', 'timing', 'prove']);

const operatorSchema = z.enum([
  ...(['drop', 'condition', 'register', 'constant', 'operation'] as const),
  ...(['hoist', 'split', 'carry', 'signed', 'widen', 'unsaved', 'value'] as const),
]);

const killSchema = z.object({
  by: checkSchema,
  /** The failure, in one line. */
  message: text,
  /** Steps of generated scenarios up to the one that failed; 0 is the first boot. Only from `verify`. */
  steps: count.optional(),
  /** Injections up to the one that failed. Only from `races`. */
  injections: count.optional(),
  /** The steps of the counterexample after greedy shrinking. A broken bound has none. */
  shrunk: count.optional(),
});

/** Lines of a source file, and what stands in their place. */
const changeSchema = z.object({
  file: text,
  /** The first of them, from 1. */
  line: count,
  before: texts,
  after: texts,
});

const verdictSchema = z.object({
  /** Absent if it survived. */
  kill: killSchema.optional(),
  /** The harness itself failed on this mutant, which therefore counts as a survivor. */
  error: text.optional(),
});

const mechanicalResultSchema = verdictSchema.extend({
  /** Such as `SF_TAKE+4:drop`: a label, the instructions after it, and what was done. */
  id: text,
  operator: operatorSchema,
  file: text,
  line: count,
  /** Such as `JZ LK_OK -> JNZ LK_OK` or `drop INX H`. */
  description: text,
  /** Why it is on record as behaving like the nucleus itself. */
  equivalent: text.optional(),
});

const namedFaultSchema = z.object({
  id: text,
  description: text,
  /** The kernel in which the fault was reported, and the report's address. */
  project: text,
  source: text,
  /** Why the fault cannot exist in TERMES as it was reported. The mutant is then its nearest relative. */
  adapted: text.optional(),
});

const namedResultSchema = namedFaultSchema.extend({
  ...verdictSchema.shape,
  changes: z.array(changeSchema),
  /** Steps until a trace differed, with states and contracts ignored as they are for an adapter; null if none did. */
  observed: count.nullable(),
});

export const mutateResultSchema = z.object({
  formatVersion: z.literal(1),
  ok: flag,
  /** Why it is not `ok`, a sentence each. */
  shortfalls: texts,
  seed: count,
  seconds: count,
  selection: z.enum(['sample', 'all', 'chosen']),
  /** What each mutant had to survive. The unchanged nucleus passed it first. */
  battery: z.object({ scenarios: count, steps: count, injections: count, timing: flag }),
  /** The mechanical mutants that there are. */
  population: count,
  /** The mechanical mutants that were run: all that assemble count, equivalent ones too. */
  total: count,
  killed: count,
  /** `killed / total`; null if none was run. */
  score: count.nullable(),
  threshold: count,
  /** Those of `mutants` that were not killed. */
  survivors: z.array(mechanicalResultSchema),
  mutants: z.array(mechanicalResultSchema),
  /** The ids of mechanical mutants that do not assemble, and so count for nothing. */
  unassembled: texts,
  named: z.array(namedResultSchema),
});

export type Check = Inferred<typeof checkSchema>;
export type Operator = Inferred<typeof operatorSchema>;
export type Kill = Inferred<typeof killSchema>;
export type Change = Inferred<typeof changeSchema>;
export type Verdict = Inferred<typeof verdictSchema>;
export type MechanicalResult = Inferred<typeof mechanicalResultSchema>;
export type NamedFault = Inferred<typeof namedFaultSchema>;
export type MutateResult = Inferred<typeof mutateResultSchema>;
export type NamedResult = Inferred<typeof namedResultSchema>;
