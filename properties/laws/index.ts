// Laws need no model: each compares a kernel with itself, or with a claim of the paper. So they would catch even a
// misreading of the rules that all three kernels share.

import type fc from 'fast-check';
import { type InspectableKernel, needsStrictPriority, type Rules } from '../../model/vocabulary/index.js';
import {
  binaryTableHalvesShares,
  equalsTakeFairTurns,
  oneClassGivesRoundRobin,
  oneRowGivesStrictPriority,
  ticksAloneMoveNobody,
} from './tables.js';
import { manyTicksAreSingleTicks, shiftingTheClockChangesNothing, timeChainsChangeNothing } from './time.js';

export interface Law {
  readonly name: string;
  readonly property: (kernel: InspectableKernel, rules: Rules) => fc.IProperty<unknown[]>;
  /** The rules under which it holds; all if absent. */
  readonly under?: (rules: Rules) => boolean;
}

function law<Cases extends unknown[]>(
  name: string,
  property: (kernel: InspectableKernel, rules: Rules) => fc.IProperty<Cases>,
  under?: Law['under'],
): Law {
  return { name, property: property as Law['property'], under };
}

export const LAWS: readonly Law[] = [
  law('the number of time chains changes nothing', timeChainsChangeNothing),
  law('shifting the clock and all absolute limits changes nothing', shiftingTheClockChangesNothing),
  law(
    'a step of many ticks is as many single ticks',
    manyTicksAreSingleTicks,
    ({ tieBreak }: Rules) => tieBreak === 'fifo',
  ),
  law('a table of one row gives strict priority', oneRowGivesStrictPriority),
  law(
    'one class gives round robin',
    oneClassGivesRoundRobin,
    ({ timeSlicing, tieBreak }: Rules) => timeSlicing && tieBreak === 'fifo',
  ),
  law(
    'the binary table gives halving shares',
    binaryTableHalvesShares,
    (rules: Rules) => rules.timeSlicing && !needsStrictPriority(rules),
  ),
  law(
    'busy equals take fair turns',
    equalsTakeFairTurns,
    ({ timeSlicing, tieBreak }: Rules) => timeSlicing && tieBreak === 'free',
  ),
  law(
    'ticks alone never take the CPU from a busy task',
    ticksAloneMoveNobody,
    ({ timeSlicing }: Rules) => !timeSlicing,
  ),
];

export function lawsUnder(rules: Rules): Law[] {
  return LAWS.filter(({ under }: Law) => under?.(rules) ?? true);
}
