// Finds a kernel's rules and calls by probes.

import {
  areTermesRules,
  CALL_NAMES,
  CALLS,
  type CallName,
  differingRules,
  needsStrictPriority,
  PRESET_NAMES,
  PRESETS,
  type PresetName,
  type RuleName,
  type Rules,
  type Scenario,
  tickStep,
  withRules,
} from '../../../model/vocabulary/index.js';
import { scenarioOfRun, scenarios } from '../../harness/generation/scenarios.js';
import { type Guess, settleChoices } from './choices.js';
import { allows, capacityShown } from './judge.js';
import { type Evidence, type FailedProbe, type Probed, Prober } from './prober.js';
import { probeSystem } from './probes.js';
import type { Inference } from './result.js';
import { slicesTime, surveyCalls, takesInterruptSends } from './survey.js';

export interface Findings {
  readonly inference: Inference;
  /** The probes that show a fault under the inferred rules, the shortest first. */
  readonly suspects: readonly (Evidence | FailedProbe)[];
  /** The inference with one choice changed, if that allows this trace too and the probes do not speak against it. */
  revised(evidence: Evidence): Findings | undefined;
}

const TIE_PROBES: number = 120;
const TIE_PROBE_STEPS: number = 24;
const TIED_PRIORITIES: readonly (readonly number[])[] = [
  [1, 1, 1],
  [1, 2, 2],
  [1, 1, 2, 2],
  [1, 2, 2, 2],
];

export async function inferRules(kernel: Probed, permitted: readonly CallName[] = CALL_NAMES): Promise<Findings> {
  const prober = new Prober(kernel);
  const timeSlicing = await slicesTime(prober);
  const needsExchange = (call: CallName): boolean => CALLS[call].manager === 'interrupt';
  const common = permitted.filter((call: CallName) => !needsExchange(call));
  const { works, lacks } = await surveyCalls(prober, common);
  const guess = await settleChoices(prober, works, timeSlicing);
  const { preemption } = guess.rules;
  let interrupts = preemption && (await takesInterruptSends(prober, works));
  const isFree = await breaksTiesFreely(prober, guess.rules, works, interrupts);
  const rules: Rules = { ...guess.rules, tieBreak: isFree ? 'free' : 'fifo' };
  if (!preemption) interrupts = !isFree || (await takesInterruptSends(prober, works));
  const others = areTermesRules(rules) ? (await surveyCalls(prober, permitted.filter(needsExchange))).lacks : [];

  let findings = findingsOf(prober, { ...guess, rules }, { lacks: [...lacks, ...others], interrupts });
  for (const suspect of findings.suspects)
    if (!('failure' in suspect)) findings = findings.revised(suspect) ?? findings;
  return findings;
}

/** No few probes can show that a kernel never takes a freedom, so these are many, and random. */
async function breaksTiesFreely(
  prober: Prober,
  free: Rules,
  calls: readonly CallName[],
  interrupts: boolean,
): Promise<boolean> {
  const fifo: Rules = { ...free, tieBreak: 'fifo' };
  const showsFreedom = (evidence?: Evidence): boolean =>
    evidence !== undefined && !allows(fifo, evidence) && allows(free, evidence);
  if (prober.evidence.some(showsFreedom)) return true;
  const systems = TIED_PRIORITIES.map((priorities: readonly number[]) => probeSystem(priorities, calls));
  const arbitraries = systems.map((system) => scenarios({ system: withRules(system, free), calls, interrupts }));
  for (let run = 0; run < TIE_PROBES && !prober.hasGivenUp; run++) {
    const kind = run % systems.length;
    const steps = scenarioOfRun(arbitraries[kind], 1, run).steps.slice(0, TIE_PROBE_STEPS);
    if (showsFreedom(await prober.observe({ system: systems[kind], steps }))) return true;
  }
  if (needsStrictPriority(fifo)) return false;
  // Under such rules a kernel is given scheduler tables. If it says that it has none, `free` spares it them.
  const answer = await prober.ask({ system: { ...systems[0], table: [0, 1] }, steps: [tickStep(1)] });
  return answer?.ok === false && answer.failure.kind === 'lacks';
}

function findingsOf(prober: Prober, guess: Guess, kernel: Pick<Inference, 'lacks' | 'interrupts'>): Findings {
  const { rules, undecided } = guess;
  const unexplained = new Set(prober.evidence.filter((evidence: Evidence) => !allows(rules, evidence)));
  const suspects = [...prober.failed, ...unexplained]
    .map((probe) => ({ ...probe, system: withRules(probe.system, rules) }))
    .sort((one: Scenario, other: Scenario) => one.steps.length - other.steps.length);
  const presets = PRESET_NAMES.filter((name: PresetName) => fits(name, guess));
  return {
    inference: {
      rules,
      undecided,
      ...kernel,
      presets,
      probes: prober.asked,
      complete: !prober.hasGivenUp,
      unexplained: suspects.length,
    },
    suspects,
    revised(shown: Evidence): Findings | undefined {
      if (allows(rules, shown)) return undefined;
      const capacity = rules.mailboxCapacity === null ? capacityShown(shown) : undefined;
      const changes: Partial<Rules>[] = [
        ...undecided,
        ...(capacity ? [{ mailboxCapacity: capacity }] : []),
        // Without preemption, `free` would also leave tables and much else unchecked, so it is not taken lightly.
        ...(rules.preemption && rules.tieBreak === 'fifo' ? [{ tieBreak: 'free' } as const] : []),
      ];
      const known = [shown, ...prober.evidence.filter((evidence: Evidence) => !unexplained.has(evidence))];
      const change = changes.find((each) => known.every((evidence) => allows({ ...rules, ...each }, evidence)));
      if (change === undefined) return undefined;
      prober.evidence.push(shown);
      const left = undecided.filter((each: Partial<Rules>) => each !== change);
      return findingsOf(prober, { rules: { ...rules, ...change }, undecided: left }, kernel);
    },
  };
}

/** `free` allows all that `fifo` does, so a kernel that was never seen to take a freedom fits either. */
function fits(name: PresetName, { rules, undecided }: Guess): boolean {
  const { rules: theirs, eitherSlicing } = PRESETS[name];
  return differingRules(rules, theirs).every(
    (rule: RuleName) =>
      (rule === 'timeSlicing' && eitherSlicing) ||
      (rule === 'tieBreak' && theirs.tieBreak === 'free') ||
      undecided.some((change: Partial<Rules>) => change[rule] === theirs[rule]),
  );
}
