// The *sometimes* properties: rare situations that the generator is held to reaching.

import { type CallName, type Operation, TERMES_RULES } from '../../model/vocabulary/index.js';
import { type GenerationLimits, settledLimits } from '../harness/generation/scenarios.js';
import { OBJECTS } from './objects.js';
import { OTHER_RULES } from './other-rules.js';
import { PREEMPTION } from './preemption.js';
import { SCHEDULING } from './scheduling.js';
import type { Situation } from './situation.js';
import { TIME } from './time.js';

const ALL: readonly Situation[] = [...SCHEDULING, ...TIME, ...OBJECTS, ...PREEMPTION, ...OTHER_RULES];

/**
 * The situations that a search can reach. TERMES has every call, so one that is left out there counts as a gap. A
 * kernel with other rules may simply lack it.
 */
export function situationsWithin(limits: GenerationLimits = {}): readonly Situation[] {
  const { rules, calls, interrupts } = settledLimits(limits);
  const has = (op: Operation): boolean => rules === undefined || op === 'tick' || calls.includes(op);
  return ALL.filter(
    (situation: Situation) =>
      (situation.under?.(rules ?? TERMES_RULES) ?? true) &&
      (interrupts || !situation.interrupts) &&
      situation.after.some(has) &&
      (situation.needs ?? []).every((call: CallName) => has(call)),
  );
}
