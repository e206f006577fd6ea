// Which rules allow what a kernel did. Only the model says so.

import { TooManyStates } from '../../../model/explain.js';
import {
  leavesChoices,
  needsStrictPriority,
  RULE_VALUES,
  type Rules,
  rulesOf,
  type Step,
  withRules,
} from '../../../model/vocabulary/index.js';
import { FieldError } from '../../harness/formats/field-error.js';
import { checkFit } from '../../harness/formats/rules.js';
import { modelAmong } from '../../harness/lockstep/following.js';
import { runLockstep } from '../../harness/lockstep/lockstep.js';
import { recordedKernel, withoutState } from '../../harness/lockstep/trace.js';
import type { Evidence } from './prober.js';
import { differUnder } from './probes.js';

export type ListedChoice = keyof typeof RULE_VALUES;

export function allows(rules: Rules, { system, steps, trace }: Evidence): boolean {
  try {
    checkFit(system, rules, []);
    const kernels = [withoutState(modelAmong([])), recordedKernel('kernel', trace)];
    return runLockstep(kernels, { system: withRules(system, rules), steps }) === undefined;
  } catch (error) {
    if (error instanceof FieldError || error instanceof TooManyStates) return false;
    throw error;
  }
}

/** Every other value of the choice. */
export function changesOf(rules: Rules, name: ListedChoice): Partial<Rules>[] {
  const values: readonly unknown[] = RULE_VALUES[name];
  return values.filter((value: unknown) => value !== rules[name]).map((value: unknown) => ({ [name]: value }));
}

/** The capacity of a mailbox that is only sent to, if the first `overflow` of the trace is right. */
export function capacityShown({ steps, trace }: Evidence): number | undefined {
  const at = trace.findIndex(({ returns, sign }) =>
    [sign, ...returns.map(({ status }) => status)].includes('overflow'),
  );
  const queued = steps.slice(0, Math.max(0, at)).filter(({ op }: Step) => op === 'MB$SEND').length;
  return queued > 0 ? queued : undefined;
}

/** The smallest changes to the scenario's own rules under which its trace is allowed. */
export function changesThatExplain(evidence: Evidence): Partial<Rules>[] {
  const rules = rulesOf(evidence.system);
  const explains = (change: Partial<Rules>): boolean => {
    const changed = { ...rules, ...change };
    // A kernel of such rules has no table to heed.
    const system = needsStrictPriority(changed) ? { ...evidence.system, table: [0] } : evidence.system;
    const isAlike =
      system.table.join() === evidence.system.table.join() &&
      !leavesChoices({ rules: changed }) &&
      system.exchanges.length === 0 &&
      !differUnder(rules, changed, evidence);
    // Building the model's machines for further rules is what takes time.
    return !isAlike && allows(changed, { ...evidence, system });
  };
  const single = (Object.keys(RULE_VALUES) as ListedChoice[]).flatMap((name: ListedChoice) => changesOf(rules, name));
  const capacity = { mailboxCapacity: capacityShown(evidence) ?? null };
  const found = [...single, ...(capacity.mailboxCapacity === rules.mailboxCapacity ? [] : [capacity])].filter(explains);
  if (found.length > 0 || needsStrictPriority(rules)) return found;
  return [{ preemption: true, tieBreak: 'free' } as const].filter(explains);
}
