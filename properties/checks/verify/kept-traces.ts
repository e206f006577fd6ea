// A kept scenario may state its trace, as one that a user wrote does. The kernels agreeing with each other does not
// show that they agree with it.

import type { Kernel, Scenario } from '../../../model/vocabulary/index.js';
import { explainAlone } from '../../harness/explanation/explain.js';
import { modelAmong } from '../../harness/lockstep/following.js';
import { runLockstep } from '../../harness/lockstep/lockstep.js';
import { type Counterexample, withoutMoves } from '../../harness/lockstep/result.js';
import { recordedKernel, traceOf } from '../../harness/lockstep/trace.js';

export const KEPT_TRACE: string = 'the kept trace';

/** The first whose trace the model does not give. It is not shrunk, as the trace is that of the whole scenario. */
export function wrongTrace(
  model: Kernel,
  kept: readonly (Scenario & { readonly file?: string })[],
): Counterexample | undefined {
  for (const { system, steps, trace, file } of kept) {
    const found = trace && runLockstep([model, recordedKernel(KEPT_TRACE, trace)], { system, steps });
    if (found?.kind !== 'observation') continue;
    const message = `the trace in ${file ?? 'a kept scenario'} is not what the rules give; correct it or delete the file`;
    const failure = { ...withoutMoves(found), blamed: [KEPT_TRACE], message };
    const following = modelAmong([model]).along(found.moves ?? []);
    const booted = following.boot(system).state?.().running as string;
    const { rules, explanation } = explainAlone({ system, steps }, { ...found, blamed: [KEPT_TRACE] });
    return {
      rules,
      // The fault is in the file and in no kernel, so the heading must say what to do with the file.
      explanation: explanation && { ...explanation, sentence: `${explanation.sentence} So ${message}.` },
      file,
      system,
      steps,
      trace: traceOf(following, { system, steps }),
      booted,
      failure,
      shrunkFrom: steps.length,
    };
  }
  return undefined;
}
