// Which scenarios may be put to a kernel. One with preemption or free tie-breaking is taken to be a kernel that ships,
// and those have no scheduler table, no requests for several units and no common limit to a count. Its scenarios are
// called *restricted*: they use only what all such kernels have.

import {
  areTermesRules,
  CALL_NAMES,
  CALLS,
  type CallName,
  type MailboxDeclaration,
  needsStrictPriority,
  RESTRICTED_TASKS,
  type Rules,
  type Scenario,
  type SemaphoreDeclaration,
  type Step,
  type StepFields,
  type TaskDeclaration,
  ticksIn,
} from '../../../model/vocabulary/index.js';

/** Well below 255, where the counter of the smallest kernels ends. */
export const RESTRICTED_COUNT_MAX: number = 100;

/** The largest restricted system that is drawn, so that an adapter can size its tables. Filling a mailbox may take more segments. */
export const RESTRICTED_SIZES = {
  tasks: RESTRICTED_TASKS,
  priorities: 6,
  semaphores: 3,
  mailboxes: 3,
  segments: 6,
} as const;

/** A mailbox with a greater capacity is not filled. */
export const LARGEST_FILLED_MAILBOX: number = 16;

export function isRestricted(rules: Rules | undefined): boolean {
  return rules !== undefined && needsStrictPriority(rules);
}

/** Those of the calls that exist under the rules. */
export function callsUnder(rules: Rules | undefined, calls: readonly CallName[] = CALL_NAMES): readonly CallName[] {
  return areTermesRules(rules) ? calls : calls.filter((call: CallName) => CALLS[call].manager !== 'interrupt');
}

/** The names of the limits of the scenario's rules that it does not keep to. */
export function departures({ system, steps }: Scenario): string[] {
  const { rules, tasks, semaphores, mailboxes } = system;
  if (rules === undefined) return [];
  const queued = mailboxes.flatMap(({ segments }: MailboxDeclaration) => segments);
  const capacity = rules.mailboxCapacity ?? queued.length;
  const found: Record<string, boolean> = {
    capacity: mailboxes.some(({ segments }: MailboxDeclaration) => segments.length > capacity),
    queuedTwice: new Set(queued).size < queued.length,
  };
  if (isRestricted(rules)) {
    const isLarge = ({ count = 0 }: StepFields | SemaphoreDeclaration): boolean => count > RESTRICTED_COUNT_MAX;
    for (const list of ['tasks', 'semaphores', 'mailboxes', 'segments'] as const)
      found[list] = system[list].length > RESTRICTED_SIZES[list];
    found.priorities = system.priorities > RESTRICTED_SIZES.priorities;
    found.table = system.table.length > 1 || system.table[0] !== 0;
    found.maxPriority = tasks.some(({ maxPriority }: TaskDeclaration) => maxPriority > 0);
    found.queuedAtBoot = queued.length > 0;
    found.count = semaphores.some(isLarge) || steps.some(isLarge);
    found.units = steps.some(({ units = 1 }: StepFields) => units !== 1);
    found.priority = steps.some(({ priority = 0 }: StepFields) => priority >= system.priorities);
    found.times = steps.some((step: Step) => ticksIn(step) > 1);
  }
  return Object.keys(found).filter((name: string) => found[name]);
}
