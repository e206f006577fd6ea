// The nucleus is TERMES, and has no other rules.

import {
  areTermesRules,
  describeRules,
  formatStep,
  InputError,
  isInterruptSend,
  rulesOf,
  type Scenario,
  type SourcePosition,
  type Step,
  type System,
} from '../../model/vocabulary/index.js';

const OTHER_KERNELS: string = 'Use the model, the reference kernel or an adapter';

export function nucleusCanRun({ system, steps }: Scenario): boolean {
  return areTermesRules(system.rules) && !steps.some(isInterruptSend);
}

export function refuseOtherRules(system: Pick<System, 'rules'>, position?: SourcePosition): void {
  if (areTermesRules(system.rules)) return;
  const reason = `the nucleus keeps TERMES's rules only, and not ${describeRules(rulesOf(system))}`;
  throw new InputError(reason, `${OTHER_KERNELS}, or leave the rules out.`, position);
}

export function refuseInterruptSend(step: Step): void {
  if (!isInterruptSend(step)) return;
  const reason = `the nucleus cannot do ${formatStep(step)}, as an IT routine may call only IT$SIGN`;
  throw new InputError(reason, `${OTHER_KERNELS}, or let a task send.`);
}
