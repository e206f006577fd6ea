import { z } from 'zod';
import { CALL_NAMES, type PresetName, type Rules } from '../../../model/vocabulary/index.js';
import { count, flag, type Inferred } from '../../harness/formats/result-fields.js';
import { rulesSchema } from '../../harness/formats/rules.js';

/** Some of the twelve choices, as a change to a set of rules. */
export const changeSchema = z.custom<Partial<Rules>>((change) => typeof change === 'object' && change !== null);

export const inferenceSchema = z.object({
  rules: rulesSchema,
  /** Each is another value of one choice, which the probes could not tell from that in `rules`. */
  undecided: z.array(changeSchema),
  /** The calls that the kernel said it lacks, of those that it was asked for. */
  lacks: z.array(z.enum(CALL_NAMES)),
  /** False if it was found to have no sends from interrupts. */
  interrupts: flag,
  /** The known kernels whose rules fit every choice that was decided. */
  presets: z.array(z.custom<PresetName>()),
  probes: count,
  /** False if the kernel failed so often that probing stopped. */
  complete: flag,
  /** The probes that the kernel failed on, or whose trace the rules do not allow. */
  unexplained: count,
});

export type Inference = Inferred<typeof inferenceSchema>;
