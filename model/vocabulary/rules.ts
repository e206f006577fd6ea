// The scheduling and queueing rules that a system can choose. docs/reference/other-kernels.md states each in full.

import type { System } from './system.js';

/** The values of each choice but `mailboxCapacity`, which is a number. TERMES's comes first. */
export const RULE_VALUES = {
  preemption: [false, true],
  timeSlicing: [true, false],
  tieBreak: ['fifo', 'free'],
  waiterOrder: ['fifo', 'priority', 'priorityAtEntry'],
  semaphoreGrant: ['handOff', 'retry'],
  mailboxGrant: ['handOff', 'retry', 'reserve'],
  suspendedWaiter: ['keepsWaiting', 'restarts', 'aborts'],
  secondSuspend: ['state', 'ok', 'nests'],
  strayResume: ['state', 'ok', 'wakes'],
  passedDeadline: ['returns', 'sleeps'],
  resend: ['state', 'ok'],
} as const;

type Listed = { readonly [Key in keyof typeof RULE_VALUES]: (typeof RULE_VALUES)[Key][number] };

export interface Rules extends Listed {
  /** The most segments that a mailbox holds; null if there is no limit. */
  readonly mailboxCapacity: number | null;
}

export type RuleName = keyof Rules;

export const TERMES_RULES: Rules = {
  preemption: false,
  timeSlicing: true,
  tieBreak: 'fifo',
  waiterOrder: 'fifo',
  semaphoreGrant: 'handOff',
  mailboxGrant: 'handOff',
  suspendedWaiter: 'keepsWaiting',
  secondSuspend: 'state',
  strayResume: 'state',
  passedDeadline: 'returns',
  mailboxCapacity: null,
  resend: 'state',
};

export const RULE_NAMES: readonly RuleName[] = Object.keys(TERMES_RULES) as RuleName[];

export function rulesOf(system: Pick<System, 'rules'>): Rules {
  return system.rules ?? TERMES_RULES;
}

/** The choices in which two sets of rules differ. */
export function differingRules(rules: Rules, others: Rules = TERMES_RULES): RuleName[] {
  return RULE_NAMES.filter((name: RuleName) => rules[name] !== others[name]);
}

export function areTermesRules(rules: Rules | undefined): boolean {
  return rules === undefined || differingRules(rules).length === 0;
}

/** The system under those rules. TERMES's are left out, so that its files and adapter lines never mention them. */
export function withRules({ rules: _, ...system }: System, rules: Rules | undefined): System {
  return areTermesRules(rules) ? system : { ...system, rules };
}

/** Whether two kernels can both keep the system's rules and yet behave differently. */
export function leavesChoices(system: Pick<System, 'rules'>): boolean {
  return system.rules?.tieBreak === 'free';
}

/** Whether the scheduler table must be [0], so that the highest ready class always comes first. */
export function needsStrictPriority({ preemption, tieBreak }: Rules): boolean {
  return preemption || tieBreak === 'free';
}

const WORDS: { readonly [Key in keyof Listed]: Readonly<Record<`${Listed[Key]}`, string>> } = {
  preemption: {
    false: 'A task that becomes ready does not take the CPU from a lower one.',
    true: 'A task that becomes ready takes the CPU from a lower one at once.',
  },
  timeSlicing: {
    true: 'The running task yields at every tick.',
    false: 'A tick ends waits, but the running task does not yield.',
  },
  tieBreak: {
    fifo: 'Ready tasks of one priority run in the order in which they became ready.',
    free: 'Ready tasks of one priority may run in any order.',
  },
  waiterOrder: {
    fifo: 'Waiters are served in the order in which they came.',
    priority: 'Waiters are served by priority, and move when their priority changes.',
    priorityAtEntry: 'Waiters are placed by priority when they come, and never move.',
  },
  semaphoreGrant: {
    handOff: 'A semaphore hands its units straight to the waiter that it wakes.',
    retry: 'A semaphore promises a woken waiter nothing, and the waiter tries again when it runs.',
  },
  mailboxGrant: {
    handOff: 'A mailbox hands a segment straight to the waiter that it wakes.',
    retry: 'A mailbox promises a woken waiter nothing, and the waiter tries again when it runs.',
    reserve: 'A mailbox reserves one segment for a woken waiter, which takes the oldest when it runs.',
  },
  suspendedWaiter: {
    keepsWaiting: 'A waiter that is suspended keeps its place and its timer.',
    restarts: 'Suspending a waiter ends its wait: a sleep gives ok, and a receive tries again.',
    aborts: 'Suspending a waiter ends its wait: a sleep gives ok, and a receive gives timeout.',
  },
  secondSuspend: {
    state: 'Suspending a suspended task is refused.',
    ok: 'Suspending a suspended task gives ok and does nothing.',
    nests: 'Suspensions nest, so each needs its own resume.',
  },
  strayResume: {
    state: 'Resuming a task that is not suspended is refused.',
    ok: 'Resuming a task that is not suspended gives ok and does nothing.',
    wakes: 'Resuming a task that is not suspended ends its wait, and is refused if it has none.',
  },
  passedDeadline: {
    returns: 'A sleep until a time that has passed returns at once.',
    sleeps: 'A sleep until a time that has passed has no deadline.',
  },
  resend: {
    state: 'Sending a segment that is still queued is refused.',
    ok: 'A segment that is still queued may be sent again.',
  },
};

/** What the rules say about one choice, as a sentence. */
export function describeRule(rules: Rules, name: RuleName): string {
  if (name !== 'mailboxCapacity') return (WORDS[name] as Record<string, string>)[String(rules[name])];
  const most = rules.mailboxCapacity;
  if (most === null) return 'A mailbox holds any number of segments.';
  return `A mailbox holds at most ${most} segment${most === 1 ? '' : 's'}.`;
}
