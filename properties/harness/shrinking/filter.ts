// Keeps candidates to what could have been generated: the same calls, the same limits, and if need be the same system.

import { isDeepStrictEqual } from 'node:util';
import {
  type CallName,
  firstBarred,
  isInterruptSend,
  type Scenario,
  type Step,
  tickStep,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { departures, isRestricted } from '../generation/domain.js';

export interface Permitted {
  /** The only calls that may be brought in; all if absent. */
  readonly calls?: readonly CallName[];
  readonly keepSystem?: boolean;
}

export class CandidateFilter {
  /** The limits of its rules that the original broke already, as a scenario from a file may. */
  private readonly broken: readonly string[];
  private readonly hasInterruptSends: boolean;

  constructor(
    private readonly start: Scenario,
    private readonly permitted: Permitted,
  ) {
    this.broken = departures(start);
    this.hasInterruptSends = start.steps.some(isInterruptSend);
  }

  /** The passes merge ticks freely. Where each tick must be a step of its own, this takes them apart again. */
  fit(scenario: Scenario): Scenario {
    const { system, steps } = scenario;
    if (!isRestricted(system.rules) || this.broken.includes('times')) return scenario;
    // No candidate is of use that is much longer than the original.
    const most = this.start.steps.length + 2;
    const split = (step: Step): Step | Step[] =>
      step.op === 'tick' ? Array<Step>(Math.min(ticksIn(step), most)).fill(tickStep(1)) : step;
    return { system, steps: steps.flatMap(split) };
  }

  permits({ system, steps }: Scenario): boolean {
    const { calls, keepSystem } = this.permitted;
    if (keepSystem && !isDeepStrictEqual(system, this.start.system)) return false;
    if (!this.hasInterruptSends && steps.some(isInterruptSend)) return false;
    if (departures({ system, steps }).some((limit: string) => !this.broken.includes(limit))) return false;
    return firstBarred(steps, calls) === undefined;
  }
}
