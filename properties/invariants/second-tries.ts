// A receive whose wait has ended with nothing promised, and which its task tries again.

import { sameWait } from '../../model/vocabulary/equality.js';
import type { Wait } from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import { type Flaw, hasSecondTries, type Invariant } from './invariant.js';
import { couldTryAgain, endOfWait, grantsByRetry, isDue, requestOf, type Transition } from './transition.js';

export const SECOND_TRIES: readonly Invariant[] = [
  { name: 'a second try keeps its request and its deadline', under: hasSecondTries, ofStep: changedRequest },
  { name: 'a second try takes what is there', under: hasSecondTries, ofStep: missedChance },
];

function changedRequest(transition: Transition): Flaw {
  for (const [index, { name, retry }] of transition.after.tasks.entries()) {
    if (!retry) continue;
    const was = transition.before.tasks[index];
    const request = requestOf(was);
    if (!request || !sameWait(request, retry)) return `${name} will try for something else`;
    if (retry.due !== isDue(transition, was)) return `the deadline of ${name} has ${retry.due ? 'not ' : ''}come`;
  }
  return undefined;
}

/** This also finds a send that woke nobody. Second tries only take, so what is there after the step was there for them. */
function missedChance(transition: Transition): Flaw {
  const { before, after } = transition;
  for (const [index, was] of before.tasks.entries()) {
    if (!couldTryAgain(transition, was)) continue;
    const request = requestOf(was) as Wait;
    const waits = after.tasks[index].wait !== null;
    const timedOut = endOfWait(transition, index)?.status === 'timeout' && !was.retry?.mayGiveUp;
    if ((waits || timedOut) && isOnOffer(transition, request, waits))
      return `${was.name} got nothing from ${request.object}`;
  }
  return undefined;
}

function isOnOffer({ rules, after }: Transition, request: Wait, waits: boolean): boolean {
  if (request.kind === 'mailbox') {
    const { segments, reserved = 0 } = findNamed(after.mailboxes, request.object);
    return segments.length > reserved;
  }
  const { count, waiters } = findNamed(after.semaphores, request.object);
  // Where units are handed off, any other waiter stands in the way.
  return (request.units ?? 0) <= count && (grantsByRetry(rules, request) || (waits && waiters.length === 1));
}
