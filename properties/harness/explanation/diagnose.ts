// Finds the rules that a kernel most likely breaks.
//
// 1. Make each small change to the transitions that the counterexample comes by, and keep those under which the model
//    does just what the kernel did. If SF$RCNW(s, 1) fails at a count of 1, both `>` for `>=` and "never met" remain.
// 2. Put further scenarios to the kernel, and rank the changes by how well they foretell its answers. "Never met" is
//    out as soon as the kernel gives one unit of two.
// 3. If no change remains, rank the transitions that the counterexample takes by how closely they go with failure.

import { type Change, touches, type Visit } from '../../../model/changes/changeable.js';
import { mechanicalChanges } from '../../../model/changes/mechanical.js';
import { otherChoices, slipsAt } from '../../../model/changes/slips.js';
import { rulesCarried } from '../../../model/machines/carried-rules.js';
import { rulesOf, type Scenario } from '../../../model/vocabulary/index.js';
import type { Failure } from '../lockstep/result.js';
import type { ScenarioTest } from '../lockstep/scenario-test.js';
import { type Constraints, costsRestart, type Failing } from '../shrinking/candidates.js';
import { changeableModel, type Evidence, evidenceOf, fitOf, isDifference } from './evidence.js';
import { neighbours, randomTrials } from './trials.js';

export interface Suspect {
  readonly rule: string;
  readonly change?: Change;
}

export interface Diagnosis {
  readonly evidence: Evidence;
  /** One to three, with different rules, likeliest first. */
  readonly suspects: readonly Suspect[];
  /** All that reproduce the failure, likeliest first. */
  readonly changes: readonly Change[];
  /** Whether the kernel was asked, and never contradicted the first change. */
  readonly exact: boolean;
  /** The id of the transition that goes most closely with failure. */
  readonly transition: string;
}

const MOST_RULES: number = 3;
const MOST_RESTARTS: number = 4;
/** For each of the two passes over the changes. It counts work and not time, so that results repeat. */
const MOST_EVENTS: number = 1_000_000;
/** A rule that scores less than this share of the first is not named. */
const LEAST_SHARE: number = 0.3;

export async function diagnose(test: ScenarioTest, failing: Failing, options: Constraints = {}): Promise<Diagnosis> {
  const evidence = evidenceOf(failing.scenario, failing.failure, test.comparesStates);
  const changes = changesGiving(evidence);
  const { scenario } = evidence;
  const trials: Evidence[] = [];
  let restarts = 0;
  let events = 0;
  const random = changes.length > 0 ? randomTrials(scenario, options) : [];
  for (const trial of [...neighbours(scenario), ...random]) {
    if (restarts === MOST_RESTARTS || events > MOST_EVENTS / 10 || options.signal?.aborted) break;
    const failure = await test.run(trial, { shortTimeout: true });
    if (failure && costsRestart(failure)) restarts++;
    if (failure && isDifference(failure) !== isDifference(failing.failure)) continue;
    trials.push(evidenceOf(trial, failure, test.comparesStates));
    events += trials[trials.length - 1].events;
  }
  return ranked(evidence, changes, trials, true);
}

/** With no kernel to ask, it is taken to be mostly right, which favours the change that alters least. */
export function diagnoseAlone(scenario: Scenario, failure: Failure): Diagnosis {
  const evidence = evidenceOf(scenario, failure, failure.kind === 'state');
  const changes = changesGiving(evidence);
  const trials = changes.length > 0 ? [...randomTrials(evidence.scenario, {})] : [];
  return ranked(
    evidence,
    changes,
    trials.map((trial: Scenario) => evidenceOf(trial, undefined, false)),
    false,
  );
}

/** The small changes under which the model fails as the kernel did, the most ordinary first. */
export function changesGiving(evidence: Evidence): Change[] {
  if (evidence.failure === undefined || !isDifference(evidence.failure)) return [];
  const rules = rulesOf(evidence.scenario.system);
  const visits = [...evidence.visits.values()].reverse();
  const all = [
    ...otherChoices(rules),
    ...visits.flatMap((visit: Visit) => [...slipsAt(visit, rules), ...mechanicalChanges(visit, rules)]),
  ];
  const distinct = new Map(all.map((change: Change) => [`${change.description} ${change.at}`, change]));
  const ordered = [...distinct.values()].sort((one: Change, other: Change) => other.likelihood - one.likelihood);
  const hasBudget = budget(evidence);
  return ordered.filter((change: Change) => hasBudget() && fitOf(change, evidence) === 'fits');
}

/** Comparing states costs as much as several events, and more in a large system. */
function budget({ sights, scenario }: Evidence): () => boolean {
  const model = changeableModel();
  const end = model.spent + MOST_EVENTS / (sights[0].state ? 1 + scenario.system.tasks.length / 8 : 1);
  return (): boolean => model.spent < end;
}

/**
 * A failure that is not foretold counts for little, as the kernel may have other faults. One that is foretold and does
 * not come counts for much.
 */
function scoreOf(foretold: number, wrong: number): number {
  return (foretold / (foretold + wrong)) ** 2 * Math.sqrt(foretold);
}

function ranked(
  evidence: Evidence,
  changes: readonly Change[],
  trials: readonly Evidence[],
  asked: boolean,
): Diagnosis {
  const hasBudget = budget(evidence);
  const scored = changes
    .flatMap((change: Change, index: number) => {
      if (index > 0 && !hasBudget()) return [];
      const fits = trials
        .filter(({ visits }: Evidence) => touches(change, visits))
        .map((trial) => [fitOf(change, trial), trial.failure]);
      const wrong = fits.filter(([fit]) => fit === 'contradicts').length;
      const foretold = 1 + fits.filter(([fit, failure]) => fit === 'fits' && failure).length;
      return [{ rule: change.rule, change, wrong, foretold, score: change.likelihood * scoreOf(foretold, wrong) }];
    })
    .sort((one, other) => other.score - one.score);
  const transitions = suspectTransitions(evidence, trials);
  const likely = scored.filter(({ score }) => score >= LEAST_SHARE * scored[0].score);
  const rules = rulesOf(evidence.scenario.system);
  const exact = asked && scored[0]?.wrong === 0;
  // A change that the kernel contradicts more often than it bears out is only near its fault, so the transitions have a say too.
  const nearby = scored.length > 0 && scored[0].wrong <= scored[0].foretold ? [] : transitions;
  const all: Suspect[] = [
    ...likely.map(({ rule, change }) => ({ rule, change })),
    ...nearby.map(({ transition }: Visit) => ({ rule: rulesCarried(transition, rules)[0] })),
  ];
  return {
    evidence,
    suspects: all
      .filter(({ rule }, index: number) => all.findIndex((each) => each.rule === rule) === index)
      .slice(0, MOST_RULES),
    changes: scored.map(({ change }) => change),
    exact,
    transition: transitions[0].transition.id,
  };
}

/** Nearly every step passes through the scheduler, so of two that score alike, the other machine's comes first. */
function suspectTransitions({ visits }: Evidence, trials: readonly Evidence[]): Visit[] {
  const score = ({ transition: { id }, machine }: Visit): number => {
    const taking = trials.filter((trial: Evidence) => trial.visits.get(id)?.taken);
    const failing = taking.filter(({ failure }: Evidence) => failure).length;
    return scoreOf(1 + failing, taking.length - failing) * (machine.id === 'scheduler' ? 0.9 : 1);
  };
  const taken = [...visits.values()].filter((visit: Visit) => visit.taken).reverse();
  const [first, ...rest] = taken.sort((one: Visit, other: Visit) => score(other) - score(one));
  return [first, ...rest.filter((visit: Visit) => score(visit) >= 2 * LEAST_SHARE * score(first))];
}
