// A job from the queue is input like any other.

import { z } from 'zod';
import { CALL_NAMES } from '../../../model/vocabulary/index.js';
import type { BatchJob } from '../../../properties/checks/verify/campaign/queue/connection.js';
import { parseSystem } from '../../../properties/harness/formats/index.js';
import { rulesSchema } from '../../../properties/harness/formats/rules.js';

const MAX_BATCH: number = 10_000;

const jobSchema = z.strictObject({
  build: z.string(),
  plan: z.strictObject({
    seed: z.uint32(),
    calls: z.array(z.enum(CALL_NAMES)).optional(),
    system: z.unknown().optional(),
    rules: rulesSchema.optional(),
    interrupts: z.boolean().optional(),
  }),
  batch: z
    .strictObject({ first: z.int().nonnegative(), end: z.int() })
    .refine(({ first, end }: BatchJob['batch']): boolean => end > first && end - first <= MAX_BATCH),
});

export function checkJob(data: unknown): BatchJob {
  const { data: job, error } = jobSchema.safeParse(data);
  if (error) throw new Error(`it is not a job of termes verify: ${z.prettifyError(error).replaceAll('\n', ' ')}`);
  const { system } = job.plan;
  return { ...job, plan: { ...job.plan, system: system === undefined ? undefined : parseSystem(system).system } };
}
