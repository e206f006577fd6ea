// What a counterexample says of itself: a sentence, and the rules that are most likely broken.

import { ruleById } from '../../../model/rulebook.js';
import type { Scenario } from '../../../model/vocabulary/index.js';
import type { Explained, Failure } from '../lockstep/result.js';
import { isOfProperty } from '../lockstep/user-properties.js';
import { type Diagnosis, diagnoseAlone, type Suspect } from './diagnose.js';
import { runUnder } from './evidence.js';
import { sentenceOf } from './sentence.js';

export function explained(
  { evidence, suspects: all, changes, exact }: Diagnosis,
  changedFrom?: string,
): Required<Explained> {
  // A user's own property is no rule of the manual.
  const suspects = evidence.failure && isOfProperty(evidence.failure) ? [] : all;
  const inferred = exact ? runUnder(changes[0], evidence).state?.() : undefined;
  return {
    rules: suspects.map(({ rule }: Suspect) => rule),
    explanation: {
      sentence: sentenceOf(evidence.scenario, evidence.failure as Failure, inferred),
      rules: suspects.map(({ rule, change }: Suspect) => ({
        ...ruleById(rule),
        ...(change && { change: change.description }),
      })),
      ...(changedFrom && { changedFrom }),
    },
  };
}

/** For a failure whose kernel cannot be asked anything more. */
export function explainAlone(scenario: Scenario, failure: Failure): Required<Explained> {
  return explained(diagnoseAlone(scenario, failure));
}

/** For a failure whose rules are known without a search. */
export function explainedBy(sentence: string, rules: readonly string[]): Required<Explained> {
  return { rules, explanation: { sentence, rules: rules.map(ruleById) } };
}
