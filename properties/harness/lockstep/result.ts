import { z } from 'zod';
import type { Environment, Observation, SourcePosition, Step, System } from '../../../model/vocabulary/index.js';
import { count, type Inferred, playable, text, texts } from '../formats/result-fields.js';

/**
 * - `observation`, `state`: the kernels disagree on it.
 * - `invariant`: they agree on a state that breaks one.
 * - `fault`: a kernel in this process threw, looped or broke a contract.
 * - `crash`, `hang`, `protocol`: an adapter ended, fell silent, or answered with something other than a trace.
 */
const failureKindSchema = z.enum(['observation', 'state', 'invariant', 'fault', 'crash', 'hang', 'protocol']);

const differenceSchema = z.object({
  /** Where in the observation or state, such as `running` or `semaphores.s1.count`. */
  path: text,
  /** What each kernel has there, as text. */
  values: z.array(z.object({ kernel: text, value: text })),
});

export const failureSchema = z.object({
  kind: failureKindSchema,
  /** The step that failed, from 1; 0 is the boot. The last step if an adapter gave no trace. */
  step: count,
  blamed: texts,
  /** One line. */
  message: text,
  difference: differenceSchema.optional(),
  /** For a difference in observations: what the first of the blamed kernels showed. */
  seen: z.custom<Observation>().optional(),
  /** Where the rules leave choices: every observation that the step could have given, the nearest first. */
  allowed: z.array(z.custom<Observation>()).optional(),
  /** Where the rules leave choices: those with which the model follows the kernel. A counterexample has `trace` instead. */
  moves: z.array(z.union([z.array(count), count])).optional(),
  position: z.custom<SourcePosition>().optional(),
  /** The end of an adapter's standard error. */
  stderr: text.optional(),
});

const explanationSchema = z.object({
  /** What should have happened and what did, in one sentence. */
  sentence: text,
  /** Likeliest first. `change` is a change to the model, within that rule, that makes it do what the kernel did. */
  rules: z.array(z.object({ id: text, text, page: text, change: text.optional() })),
  /** The sentence of the failure that was found, if shrinking may have gone over to another fault. */
  changedFrom: text.optional(),
});

/** Both are absent from results of the first release. */
export const explainedSchema = z.object({
  /** The ids of one to three rules of the manual, likeliest first. */
  rules: texts.optional(),
  explanation: explanationSchema.optional(),
});

/** A failing scenario after shrinking. */
export const shrunkSchema = explainedSchema.extend({
  system: z.custom<System>(),
  steps: z.array(z.custom<Step>()),
  /** As much of it as the failure needs. */
  environment: z.custom<Environment>().optional(),
  /** What the rules give, by a kernel that is not blamed. */
  trace: z.array(z.custom<Observation>()),
  /** The task that runs after boot, and so makes the first call. */
  booted: text,
  failure: failureSchema,
  /** The number of steps before shrinking. */
  shrunkFrom: count,
  /** The scenario file, once it is saved. */
  file: text.optional(),
  /** The command that replays that file. */
  replay: text.optional(),
});

export const counterexampleSchema = playable(shrunkSchema);

export type FailureKind = Inferred<typeof failureKindSchema>;
export type Difference = Inferred<typeof differenceSchema>;
export type Failure = Inferred<typeof failureSchema>;
export type Explained = Inferred<typeof explainedSchema>;
export type Counterexample = Inferred<typeof counterexampleSchema>;

/** The failure as users see it. */
export function withoutMoves({ moves: _, ...failure }: Failure): Failure {
  return failure;
}
