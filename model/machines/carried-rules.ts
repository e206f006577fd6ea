// Which rules of the manual each transition carries. They are listed here, and not in the charts, to keep those readable.

import { areTermesRules, type ChartTransition, type RuleName, type Rules, TERMES_RULES } from '../vocabulary/index.js';
import type { MachineName } from './index.js';

/** Ids parted by spaces, the main rule first. */
type Table = Readonly<Record<string, string>>;

/** The most exact key counts: `state: event [guard]`, then `event [guard]`, `state: event` and `event`. */
const TRANSITIONS: Record<MachineName, Table> = {
  scheduler: {
    boot: 'boot.dispatch',
    join: 'schedule.chains',
    leave: 'schedule.chains',
    call: 'schedule.no-preemption',
    'idle: call': 'schedule.dispatch',
    'idle: tick': 'tick.dispatch',
    tick: 'tick.requeue tick.dispatch',
    'idle: signalled': 'schedule.idle',
    signalled: 'schedule.no-preemption',
    yield: 'schedule.occasions',
    'freeToYield: yield': 'free.yield',
    pick: 'schedule.dispatch',
    'pick [wantedClassIsReady]': 'schedule.dispatch schedule.table',
    'pick [lowerClassIsReady]': 'schedule.dispatch schedule.highest',
    'pick [higherClassIsReady]': 'schedule.wrap',
    choose: 'free.dispatch',
    vacate: 'schedule.occasions',
    reclassRunning: 'task.priority-change',
    forgetLeads: 'free.fair-turns',
    tickBegins: 'free.fair-turns',
    settle: 'call.return',
    'freeToYield: settle': 'free.yield',
    'settle [higherTaskIsReady]': 'preemption.true call.return',
    'tick [higherTaskIsReady]': 'preemption.true',
    'tick [mayYield]': 'free.yield',
    sleepPassed: 'free.yield',
    prioritySet: 'free.yield',
    keep: 'free.yield',
  },
  clock: {
    tick: 'tick.clock',
    skip: 'tick.clock',
    check: 'tick.dispatch',
    'check [headIsDue]': 'tick.expiry time.ties',
    'check [headIsDueOnSemaphore]': 'tick.expiry tieBreak.free',
    armRelative: 'wait.relative time.chains time.ties',
    'armRelative [isZeroTicks]': 'wait.forms wait.relative',
    armAbsolute: 'wait.absolute time.chains time.ties',
    'armAbsolute [isNow]': 'wait.absolute',
    'armAbsolute [isInPastHalf]': 'wait.absolute',
    'armAbsolute [isSleepIntoPast]': 'passedDeadline.sleeps',
    armAgain: 'retry.rejoin',
    disarm: 'wait.ends-once',
  },
  task: {
    boot: 'boot.order boot.dispatch',
    TS$TOKEN: 'task.token',
    TS$GPRI: 'task.get-priority task.priorities',
    TS$SPRI: 'task.priority-change',
    'TS$SPRI [isAboveMaxPriority]': 'task.priority-range task.priorities',
    'TS$SPRI [isNoClass]': 'task.priority-range',
    reclass: 'task.priority-change',
    'queued: reclass': 'wait.fifo',
    sameClass: 'free.rejoin',
    start: 'schedule.dispatch',
    'start [hasResult]': 'wait.ends-once',
    'start [hasReservation]': 'mailboxGrant.reserve',
    'start [mayGiveUp]': 'free.give-up',
    'start [mustRetry]': 'retry.met',
    preempt: 'tick.requeue',
    TS$SUSP: 'task.suspend',
    'running: TS$SUSP': 'schedule.idle task.suspend',
    'suspended: TS$SUSP': 'task.no-nesting',
    'queued: TS$SUSP': 'task.suspended-waiter',
    'sleeping: TS$SUSP': 'task.suspended-waiter',
    TS$RESM: 'task.suspend',
    'suspended: TS$RESM': 'task.suspend task.suspended-waiter',
    'active: TS$RESM': 'task.stray-resume',
    'TS$RESM [isActive]': 'task.stray-resume',
    'TS$RESM [isNested]': 'task.no-nesting',
    resumed: 'task.suspend',
    TS$DLAY: 'task.sleep',
    TS$WAIT: 'task.sleep',
    block: 'wait.forms',
    passed: 'wait.forms',
    'passed [isSleep]': 'task.sleep-result',
    armed: 'wait.forms schedule.occasions',
    'armed [isSleep]': 'task.sleep schedule.occasions',
    'finishing: armed': 'retry.rejoin',
    endless: 'passedDeadline.sleeps',
    release: 'task.suspended-waiter wait.ends-once',
    'release [isActive]': 'wait.ends-once schedule.chains',
    expire: 'tick.expiry wait.ends-once',
    'sleeping: expire': 'task.sleep-result tick.expiry',
    'ready: expire': 'retry.timeout',
    answer: 'call.return',
    'finishing: answer': 'wait.ends-once',
    proceed: 'call.return',
    unmet: 'retry.rejoin',
    'unmet [deadlineHasCome]': 'retry.timeout',
    wake: 'task.suspended-waiter',
    'wake [isActive]': 'retry.met',
    reserve: 'mailboxGrant.reserve',
  },
  semaphore: {
    SF$RCxW: 'semaphore.no-overtaking',
    'SF$RCxW [isZeroUnits]': 'semaphore.zero-units',
    'SF$RCxW [countCoversCall]': 'semaphore.no-overtaking wait.met-at-once',
    SF$SEND: 'semaphore.count',
    'contended: SF$SEND': 'semaphore.serve',
    'SF$SEND [isZeroUnits]': 'semaphore.zero-units',
    'SF$SEND [wouldOverflow]': 'semaphore.overflow',
    SF$INIT: 'semaphore.init',
    enqueue: 'wait.fifo',
    reprioritize: 'wait.fifo',
    withdraw: 'semaphore.serve-after-timeout',
    due: 'tieBreak.free',
    'serving: next': 'semaphore.serve',
    'next [countCoversHead]': 'semaphore.serve wait.hand-off',
    'resetting: next': 'semaphore.reset',
    'resetting: next [nobodyWaits]': 'semaphore.init',
    retry: 'retry.rejoin',
    'retry [countCoversCall]': 'retry.met',
  },
  mailbox: {
    deliver: 'mailbox.order mailbox.queues',
    'empty: deliver': 'mailbox.order mailbox.boot',
    'tasksWaiting: deliver': 'mailbox.order wait.hand-off',
    'contended: deliver': 'wait.hand-off mailbox.order',
    'deliver [isFull]': 'mailboxCapacity.limit',
    MB$RCxW: 'mailbox.order',
    'segmentsQueued: MB$RCxW': 'mailbox.order wait.met-at-once',
    enqueue: 'wait.fifo',
    reprioritize: 'wait.fifo',
    withdraw: 'wait.ends-once',
    next: 'mailbox.queues',
    claim: 'mailboxGrant.reserve',
    retry: 'retry.rejoin',
    'retry [hasSpareSegment]': 'retry.met',
  },
  segment: {
    MB$SEND: 'mailbox.order mailbox.no-owner',
    'queued: MB$SEND': 'mailbox.resend',
    queued: 'mailbox.resend',
    taken: 'mailbox.resend',
  },
  exchange: {
    boot: 'exchange.boot',
    IT$CNxW: 'exchange.connection',
    'IT$CNxW [callerIsConnected]': 'exchange.connect-twice',
    'connected: enqueue': 'wait.fifo exchange.connection',
    withdraw: 'wait.ends-once',
    'connection: IT$DCON': 'exchange.denied',
    'connection: IT$DISA': 'exchange.denied',
    'connection: IT$ENAB': 'exchange.denied',
    'connection: IT$TSxW': 'exchange.denied',
    'connection: IT$ACKN': 'exchange.denied',
    IT$DCON: 'exchange.disconnect',
    'IT$DCON [callerIsStranger]': 'exchange.denied',
    'IT$DCON [someoneWaits]': 'exchange.connection exchange.disconnect wait.hand-off',
    IT$DISA: 'exchange.gate',
    IT$ENAB: 'exchange.gate',
    IT$TSxW: 'exchange.positions',
    IT$ACKN: 'exchange.positions',
    IT$SIGN: 'exchange.signal exchange.positions',
    'IT$SIGN [isFull]': 'exchange.signal exchange.counter',
    take: 'exchange.positions',
    acknowledge: 'exchange.positions',
    enqueue: 'exchange.positions',
    setGate: 'exchange.gate',
    clearGate: 'exchange.gate',
    'counterRose [isFull]': 'flow.stop exchange.counter',
    'counterRose [isAboveHigh]': 'flow.brake exchange.margins',
    counterFell: 'flow.open exchange.margins',
    settle: 'line.level line.routines',
  },
};

/** Actions and guards that carry a rule of their own, in whichever transition they stand. */
const PARTS: Table = {
  moveCursor: 'schedule.cursor',
  announceTick: 'free.fair-turns',
  forgetLeads: 'free.fair-turns',
  offerHighestClass: 'free.dispatch',
  tellScheduler: 'schedule.idle',
  'task.tellScheduler': 'task.priority-change',
  disarm: 'wait.ends-once',
  removeWaiter: 'wait.ends-once',
  timeOutWaiter: 'wait.ends-once',
  takeUnits: 'semaphore.count',
  addUnits: 'semaphore.count',
  setCount: 'semaphore.init',
  markQueued: 'mailbox.resend',
  markTaken: 'mailbox.resend',
  addReservation: 'mailboxGrant.reserve',
  counterFell: 'flow.open',
  callerIsConnected: 'exchange.denied',
};

const REFUSALS: readonly string[] = ['unavailable', 'keepUnavailable', 'range', 'state', 'overflow', 'denied'];

/** TERMES's rules that a choice takes the place of. A key with a machine's name holds for that machine only. */
const CHOICES: Readonly<Record<string, RuleName>> = {
  'schedule.no-preemption': 'preemption',
  'tick.requeue': 'timeSlicing',
  'tick.dispatch': 'timeSlicing',
  'schedule.chains': 'tieBreak',
  'boot.order': 'tieBreak',
  'time.ties': 'tieBreak',
  'wait.fifo': 'waiterOrder',
  'semaphore.serve': 'semaphoreGrant',
  'semaphore.serve-after-timeout': 'semaphoreGrant',
  'semaphore.no-overtaking': 'semaphoreGrant',
  'semaphore wait.hand-off': 'semaphoreGrant',
  'mailbox wait.hand-off': 'mailboxGrant',
  'mailbox.queues': 'mailboxGrant',
  'task.suspended-waiter': 'suspendedWaiter',
  'task.no-nesting': 'secondSuspend',
  'task.stray-resume': 'strayResume',
  'mailbox.resend': 'resend',
};

/** The id of the rule that holds in the place of one of TERMES's. */
export function ruleInForce(id: string, rules: Rules, machine: string = ''): string {
  const choice = CHOICES[`${machine} ${id}`] ?? CHOICES[id];
  return choice === undefined || rules[choice] === TERMES_RULES[choice] ? id : `${choice}.${rules[choice]}`;
}

export function ruleOfPart(machine: string, name: string, rules: Rules): string | undefined {
  const id = PARTS[`${machine}.${name}`] ?? PARTS[name];
  return id && ruleInForce(id, rules, machine);
}

type Transition = Omit<ChartTransition, 'rules'>;

export function refuses({ actions }: Transition): boolean {
  return actions.some((action: string) => REFUSALS.includes(action) || action === 'signOverflow');
}

/** The main one first. None for a machine that is no part of the kernel. */
export function rulesCarried(transition: Transition, rules: Rules): string[] {
  const { source, event, guard, actions } = transition;
  const path = source.split('.');
  const [machine, state] = [path[0] as MachineName, path.at(-1)];
  const keys = [`${state}: ${event} [${guard}]`, `${event} [${guard}]`, `${state}: ${event}`, event];
  const own = keys.map((key: string) => TRANSITIONS[machine]?.[key]).find(Boolean);
  if (own === undefined) return [];
  const ids = [
    ...own.split(' ').map((id: string) => ruleInForce(id, rules, machine)),
    ...actions.flatMap((action: string) => ruleOfPart(machine, action, rules) ?? []),
    ...(refuses(transition) ? ['status.refusal'] : []),
    ...(event === 'signalled' && !areTermesRules(rules) ? ['call.from-interrupt'] : []),
    ...(source === 'segment.loose' ? [ruleInForce('mailbox.resend', rules)] : []),
  ];
  return [...new Set(ids)];
}
