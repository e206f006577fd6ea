// A verification that knows of choices: it mends an inference that a counterexample refutes, and says when a fault
// would be none under other rules.

import { areTermesRules, type Rules, type Scenario, withRules } from '../../../model/vocabulary/index.js';
import type { GenerationLimits } from '../../harness/generation/scenarios.js';
import { traceOf } from '../../harness/lockstep/trace.js';
import type { VerifyResult } from '../verify/result.js';
import type { KernelsUnderTest } from '../verify/subject.js';
import { changesThatExplain } from './judge.js';
import type { Evidence } from './prober.js';
import type { Learned } from './scope.js';

/** Without `rules`, it is to keep those that it has. `suspects` are to be run before any search. */
export type Verification = (suspects: readonly Scenario[], rules?: Rules) => Promise<VerifyResult>;

/**
 * Probes cannot show that a kernel never takes a freedom, nor decide every choice from a few calls. If a counterexample
 * only shows such a guess to be wrong, the verification is made again under the corrected rules.
 */
export async function verifyWithChoices(
  subject: KernelsUnderTest,
  learned: Learned | undefined,
  verify: Verification,
  rules?: Rules,
): Promise<VerifyResult> {
  const { findings, lacks = [] } = learned ?? {};
  const suspects = findings?.suspects.map(({ system, steps }: Scenario) => ({ system, steps })) ?? [];
  const result = { ...(await verify(suspects, rules)), ...(lacks.length > 0 && { lacks }) };
  const evidence = await evidenceOf(subject, result);
  if (findings === undefined) {
    const explainedBy = evidence ? changesThatExplain(evidence) : [];
    return { ...result, ...(explainedBy.length > 0 && { explainedBy }) };
  }
  const revised = evidence && findings.revised(evidence);
  if (revised) return verifyWithChoices(subject, { lacks, findings: revised }, verify, revised.inference.rules);
  return { ...result, inferred: findings.inference };
}

/** The same limits, and their system, under corrected rules. */
export function underRules<Limits extends GenerationLimits>(limits: Limits, rules: Rules | undefined): Limits {
  if (rules === undefined) return limits;
  const system = limits.system && withRules(limits.system, rules);
  return { ...limits, rules: areTermesRules(rules) ? undefined : rules, system };
}

/** What a user's kernel does in the counterexample. Our own kernels make no choices. */
async function evidenceOf(
  { adapter, kernels }: KernelsUnderTest,
  { counterexample }: VerifyResult,
): Promise<Evidence | undefined> {
  if (counterexample?.failure.kind !== 'observation') return undefined;
  const scenario = { system: counterexample.system, steps: counterexample.steps };
  if (adapter === undefined) {
    const isOurs = kernels.length > 2 || kernels[1].name === 'reference';
    return isOurs ? undefined : { ...scenario, trace: traceOf(kernels[1], scenario) };
  }
  const answer = await adapter.run(scenario);
  return answer.ok ? { ...scenario, trace: answer.trace } : undefined;
}
