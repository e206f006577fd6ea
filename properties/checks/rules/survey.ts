// What the name of a kernel does not say: whether it was built to slice time, and which calls its adapter has.

import {
  CALLS,
  type CallName,
  type Observation,
  type Scenario,
  type Step,
  tickStep,
} from '../../../model/vocabulary/index.js';
import { refuseIfLacking } from '../../harness/adapter/answer.js';
import type { AdapterFailure } from '../../harness/adapter/client.js';
import { seededRandom } from '../../harness/generation/random.js';
import type { Prober } from './prober.js';
import { drawStep, probeSystem } from './probes.js';

export interface Survey {
  /** The calls that it answered with a trace. One that it failed on is in neither list. */
  readonly works: readonly CallName[];
  readonly lacks: readonly CallName[];
}

// With slicing, each of two equals has a turn within two ticks. The rest is a margin, so that slices which are too
// long show as a fault, and not as a kernel without any.
const SLICING_TICKS: number = 24;

/** Under either value of `tieBreak`, only slicing takes the CPU from a task that makes no calls. */
export async function slicesTime(prober: Prober): Promise<boolean> {
  const steps = Array.from({ length: SLICING_TICKS }, () => tickStep(1));
  const answer = await prober.ask({ system: probeSystem([1, 1], []), steps });
  if (answer?.ok === false) refuseIfLacking(answer.failure, 'Every scenario needs that, so write it first.');
  return !answer?.ok || new Set(answer.trace.map(({ running }: Observation) => running)).size > 1;
}

function probeOf(call: CallName): Scenario {
  const exchanges = CALLS[call].manager === 'interrupt' ? [{ name: 'x1', size: 2, low: 1, high: 2, filled: 0 }] : [];
  const system = { ...probeSystem([1, 2], [call]), exchanges };
  return { system, steps: [drawStep(seededRandom(1), call, system)] };
}

export async function surveyCalls(prober: Prober, calls: readonly CallName[]): Promise<Survey> {
  const works: CallName[] = [];
  const lacks: CallName[] = [];
  for (const call of calls) {
    const answer = await prober.ask(probeOf(call));
    if (answer?.ok) works.push(call);
    else if (answer?.failure.kind === 'lacks') lacks.push(call);
  }
  return { works, lacks };
}

/**
 * An adapter that has never heard of `by` takes the send for a task's, or gives up on its input. Neither is a fault of
 * its kernel, though a hang or death by a signal is.
 */
export async function takesInterruptSends(prober: Prober, calls: readonly CallName[]): Promise<boolean> {
  for (const call of calls.filter((each: CallName) => each === 'SF$SEND' || each === 'MB$SEND')) {
    const { system, steps } = probeOf(call);
    const answer = await prober.ask({ system, steps: [{ ...steps[0], by: 'interrupt' } as Step] }, isRefusal);
    if (answer?.ok === false && isRefusal(answer.failure)) return false;
    if (answer?.ok && answer.trace[0].sign === undefined) {
      prober.evidence.pop();
      return false;
    }
  }
  return true;
}

function isRefusal({ kind, reason }: AdapterFailure): boolean {
  return kind !== 'hang' && !reason.startsWith('was killed');
}
