// What the schemas of results share. Only a reader of saved results needs a schema; all other code imports a
// result.ts with `import type`, so that threads do not load zod. A field given as `z.custom<T>()` is not checked.

import { z } from 'zod';
import type { Chart } from '../../../model/vocabulary/index.js';
import { parseScenario } from './index.js';

type DeepReadonly<Value> = { readonly [Key in keyof Value]: DeepReadonly<Value[Key]> };

export type Inferred<Schema extends z.ZodType> = DeepReadonly<z.infer<Schema>>;

export const flag = z.boolean();
export const count = z.number().nonnegative();
export const text = z.string();
export const texts = z.array(text);
export const counts = z.record(text, count);

export const executedLineSchema = z.object({ file: text, line: count, text });

export const modelCoverageSchema = z.object({ states: counts, transitions: counts });

export const nucleusCoverageSchema = z
  .object({
    sources: z.record(text, text),
    instructions: z.array(z.object({ file: text, line: count, runs: count, taken: count.nullable() })),
  })
  .refine(({ sources, instructions }) => instructions.every(({ file }) => file in sources), 'a source is missing');

/** It checks only what drawing a chart relies on. */
export const chartSchema = z.object({
  name: text,
  states: z.array(z.object({ id: text, name: text, entry: texts, exit: texts })).min(1),
  transitions: z.array(z.object({ id: text, source: text, event: text, actions: texts })),
}) as z.ZodType as z.ZodType<Chart>;

/** A report plays the `system` and `steps` of such a value, so they must make a valid scenario. */
export function playable<Schema extends z.ZodType>(schema: Schema): Schema {
  return schema.refine((value: unknown): boolean => {
    try {
      const { system, environment, steps } = Object(value);
      return Boolean(parseScenario({ system, environment, steps }));
    } catch {
      return false;
    }
  }, 'it holds no valid scenario');
}
