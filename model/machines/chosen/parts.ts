// A chart for chosen rules is put together from parts, so that it holds only what those rules can do.

import type { Rules } from '../../vocabulary/index.js';

/** The transitions or actions if the condition holds, else none. */
export function when<const Parts extends readonly unknown[]>(condition: boolean, ...parts: Parts): Parts[number][] {
  return condition ? [...parts] : [];
}

/** The states if the condition holds, else none. */
export function statesWhen<const States extends object>(condition: boolean, states: States): States {
  return condition ? states : ({} as States);
}

export function isFree({ tieBreak }: Rules): boolean {
  return tieBreak === 'free';
}

/** Whether turns are kept fair by counting leads, as they need not be when chains have an order. */
export function countsLeads(rules: Rules): boolean {
  return isFree(rules) && rules.timeSlicing;
}

/** Whether a receive from such an object can be tried a second time. */
export function canRetry(rules: Rules, grant: 'semaphoreGrant' | 'mailboxGrant'): boolean {
  return rules[grant] === 'retry' || rules.suspendedWaiter === 'restarts';
}

export function canRetryAny(rules: Rules): boolean {
  return canRetry(rules, 'semaphoreGrant') || canRetry(rules, 'mailboxGrant');
}
