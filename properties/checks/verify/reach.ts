// What random scenarios can reach under chosen rules. The charts hold all that the rules can do, but a kernel may lack
// calls, and restricted scenarios never give a number that is out of range. Coverage is measured against the rest.

import { describeCharts } from '../../../model/charts.js';
import {
  areTermesRules,
  CALL_NAMES,
  CALLS,
  type CallName,
  type Chart,
  type ChartTransition,
  type ModelCoverage,
  type Rules,
  rulesOf,
  SEGMENT_RECEIVES,
  SLEEPS,
  STATUSES,
  type Status,
  UNIT_RECEIVES,
  type WaitForm,
} from '../../../model/vocabulary/index.js';
import { callsUnder, isRestricted } from '../../harness/generation/domain.js';
import type { GenerationLimits } from '../../harness/generation/scenarios.js';

export function rulesWithin({ system, rules }: GenerationLimits): Rules {
  return rulesOf(system ?? { rules });
}

/** What can happen to the waiters on one kind of object. */
interface Waiters {
  readonly waits: boolean;
  readonly timed: boolean;
  /** A send can end a wait. */
  readonly woken: boolean;
  readonly retries: boolean;
  /** A deadline can bring a second try about. */
  readonly late: boolean;
  /** A second try can come before its deadline. */
  readonly earlyTimed: boolean;
}

/** A transition can be taken only if each pattern that its id matches is paired with true. */
function conditionsOf(rules: Rules, calls: readonly CallName[], interrupts: boolean): [RegExp, boolean][] {
  const has = (...names: CallName[]): boolean => names.some((name: CallName) => calls.includes(name));
  const inForm = (names: readonly CallName[], ...forms: WaitForm[]): boolean =>
    has(...names.filter((name: CallName) => forms.includes(CALLS[name].waitForm as WaitForm)));
  const anyNumbers = !isRestricted(rules);
  const suspends = has('TS$SUSP');
  const resumes = suspends && has('TS$RESM');
  const restarts = rules.suspendedWaiter === 'restarts' && resumes;
  const endsWaits =
    (suspends && rules.suspendedWaiter !== 'keepsWaiting') || (rules.strayResume === 'wakes' && has('TS$RESM'));
  const queueOf = (receives: readonly CallName[], send: CallName, grant: Rules['mailboxGrant']): Waiters => {
    const waits = inForm(receives, 'indefinite', 'absolute', 'relative');
    const timed = inForm(receives, 'absolute', 'relative');
    const woken = waits && has(send);
    const late = timed && grant === 'retry';
    const early = (waits && restarts) || (woken && grant === 'retry');
    return { waits, timed, woken, late, retries: late || early, earlyTimed: early && timed };
  };
  const units = queueOf(UNIT_RECEIVES, 'SF$SEND', rules.semaphoreGrant);
  const segments = queueOf(SEGMENT_RECEIVES, 'MB$SEND', rules.mailboxGrant);
  const either = (key: keyof Waiters): boolean => units[key] || segments[key];
  const receives = [...UNIT_RECEIVES, ...SEGMENT_RECEIVES];
  const reserves = rules.mailboxGrant === 'reserve' && segments.woken;
  const sleeps = has(...SLEEPS);
  return [
    ...CALL_NAMES.map((name: CallName): [RegExp, boolean] => [new RegExp(`: ${name.replace('$', '\\$')}`), has(name)]),
    [/isZeroUnits|wouldOverflow|isAboveMaxPriority|isNoClass|orderMatters|: skip/, anyNumbers],
    [/: signalled/, interrupts && has('SF$SEND', 'MB$SEND')],
    [/: (reclass|prioritySet|sameClass|reprioritize)|\[mayYield\]/, has('TS$SPRI')],
    // Which way a free choice goes is up to the kernel, and no search can make it take the other.
    [/freeToYield: (keep|yield)/, false],
    [/: resumed/, resumes],
    [/freeToYield: settle \[/, has('TS$SPRI') || (rules.timeSlicing && interrupts && has('SF$SEND', 'MB$SEND'))],
    [/: leave/, suspends || has('TS$SPRI')],
    [/: (release|wake|reserve)$/, suspends],
    [/: SF\$RCxW/, has(...UNIT_RECEIVES)],
    [/: MB\$RCxW|: taken/, has(...SEGMENT_RECEIVES)],
    [/: deliver|: queued|: taken|hasSpareSegment/, has('MB$SEND') || anyNumbers],
    [/^semaphore.*: enqueue/, units.waits],
    [/^mailbox.*: enqueue/, segments.waits],
    [/^semaphore.*: withdraw/, units.timed || endsWaits],
    [/^mailbox.*: withdraw/, segments.timed || endsWaits],
    [/^semaphore.*: retry/, units.retries],
    [/^mailbox.*: retry/, segments.retries],
    [/: due|OnSemaphore/, units.timed],
    [/OnMailbox/, segments.timed],
    [/countCoversHead/, has('SF$SEND') || anyNumbers],
    [/: claim|: reserve|hasReservation/, reserves],
    [/: wake|mustRetry|: unmet|busy: vacate/, either('retries')],
    [/mayGiveUp/, either('late')],
    [/: armAgain|hasDeadline|ready: expire|finishing: armed/, either('earlyTimed')],
    [/deadlineHasCome/, either('late') || either('earlyTimed')],
    [/: unmet$|running: block$/, inForm(receives, 'indefinite')],
    [/isNoWaitForm/, inForm(receives, 'none')],
    [/isRelativeForm/, inForm(receives, 'relative')],
    [/isAbsoluteForm/, inForm(receives, 'absolute')],
    [/: armRelative/, inForm([...receives, ...SLEEPS], 'relative')],
    [/: armAbsolute/, inForm([...receives, ...SLEEPS], 'absolute')],
    [/isInPastHalf/, inForm(receives, 'absolute') || rules.passedDeadline === 'returns'],
    [/isSleepIntoPast|: endless/, has('TS$WAIT')],
    [/isSleep\]|: sleepPassed/, sleeps],
    [/: (armed|passed)$/, either('timed')],
    [/headIsDue\]/, sleeps || either('timed')],
    [/: disarm/, sleeps || either('waits')],
    [/: vacate|: pick$|idle: (tick|call|signalled)/, sleeps || either('waits') || suspends],
    [/: forgetLeads/, sleeps || either('waits') || suspends],
    [/busy: tick \[higherTaskIsReady/, sleeps || either('timed')],
    [/: (call|settle|answer|proceed)\b|hasResult/, calls.length > 0],
  ];
}

/** The ids of the states and transitions that are left once those which cannot be taken are gone. */
function reachableIn({ states, transitions }: Chart, conditions: readonly [RegExp, boolean][]): string[] {
  const reached = new Set<string>();
  const enter = (id: string | null): void => {
    const state = states.find((each) => each.id === id);
    if (state === undefined || reached.has(state.id)) return;
    reached.add(state.id);
    for (const child of states)
      if (child.parent === id && (child.initial || state.kind === 'parallel')) enter(child.id);
    for (let { parent } = state; parent !== null; parent = states.find((each) => each.id === parent)?.parent ?? null) {
      reached.add(parent);
    }
  };
  const possible = transitions.filter(({ id }) => conditions.every(([pattern, holds]) => holds || !pattern.test(id)));
  const leaving = (): ChartTransition[] => possible.filter(({ source }) => reached.has(source));
  enter(states[0].id);
  for (let size = 0; size < reached.size; ) {
    size = reached.size;
    for (const { target } of leaving()) enter(target);
  }
  return [...reached, ...leaving().map(({ id }) => id)];
}

const REACHABLE: Map<string, ReadonlySet<string>> = new Map();

/** Leaves out what was not reached and cannot be. Under TERMES's rules everything stays. */
export function withinReach(coverage: ModelCoverage, limits: GenerationLimits): ModelCoverage {
  const rules = rulesWithin(limits);
  if (areTermesRules(rules)) return coverage;
  const calls = callsUnder(rules, limits.calls);
  const interrupts = limits.interrupts ?? isRestricted(rules);
  const key = JSON.stringify([rules, calls, interrupts]);
  const ids =
    REACHABLE.get(key) ??
    new Set(
      describeCharts(rules).flatMap((chart: Chart) => reachableIn(chart, conditionsOf(rules, calls, interrupts))),
    );
  REACHABLE.set(key, ids);
  const kept = (hits: ModelCoverage['states']): ModelCoverage['states'] =>
    Object.fromEntries(Object.entries(hits).filter(([id, count]) => count > 0 || ids.has(id)));
  return { states: kept(coverage.states), transitions: kept(coverage.transitions) };
}

/** The statuses that the call can give within the limits. Under TERMES's rules, all of its row in the table. */
export function statusesWithin(call: CallName, limits: GenerationLimits): readonly Status[] {
  const rules = rulesWithin(limits);
  const { statuses, waitKind, waitForm } = CALLS[call];
  if (areTermesRules(rules)) return statuses;
  const calls = callsUnder(rules, limits.calls);
  if (!calls.includes(call)) return [];
  const isAborted =
    (rules.suspendedWaiter === 'aborts' && calls.includes('TS$SUSP') && calls.includes('TS$RESM')) ||
    (rules.strayResume === 'wakes' && calls.includes('TS$RESM'));
  const refuses = {
    TS$SUSP: rules.secondSuspend === 'state',
    TS$RESM: rules.strayResume !== 'ok',
    MB$SEND: rules.resend === 'state',
  };
  const changed: Partial<Record<Status, boolean>> = {
    timeout: statuses.includes('timeout') || (waitForm === 'indefinite' && waitKind !== 'sleep' && isAborted),
    reset: statuses.includes('reset') && calls.includes('SF$INIT'),
    range: statuses.includes('range') && !isRestricted(rules),
    state: refuses[call as keyof typeof refuses] ?? false,
    overflow:
      call === 'MB$SEND' ? rules.mailboxCapacity !== null : statuses.includes('overflow') && !isRestricted(rules),
  };
  return STATUSES.filter((status: Status) => changed[status] ?? statuses.includes(status));
}
