// Waiters keep their order, a newcomer joins at its proper place, and nobody is granted past a task that goes on waiting.

import { sameNames } from '../../model/vocabulary/equality.js';
import { type KernelState, type Rules, type TaskState, ticksIn, type Wait } from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import type { Flaw, Invariant } from './invariant.js';
import { couldTryAgain, endOfWait, grantsByRetry, isSend, subjectOf, type Transition } from './transition.js';

type Queue = { readonly name: string; readonly waiters: readonly string[] };

export const QUEUES: readonly Invariant[] = [
  {
    name: 'queues are first in, first out',
    under: ({ waiterOrder }: Rules) => waiterOrder === 'fifo',
    ofStep: disorderedQueue,
  },
  {
    name: 'waiters join by priority and are served in order',
    under: ({ waiterOrder }: Rules) => waiterOrder !== 'fifo',
    ofStep: disorderedQueue,
  },
  {
    name: 'no waiter stands behind a lower one',
    under: ({ waiterOrder }: Rules) => waiterOrder === 'priority',
    ofState: unsortedQueue,
  },
];

function disorderedQueue(transition: Transition): Flaw {
  const { before, after } = transition;
  return (
    checkEach(transition, before.semaphores, after.semaphores) ??
    checkEach(transition, before.mailboxes, after.mailboxes) ??
    checkEach(transition, before.exchanges, after.exchanges)
  );
}

function checkEach(transition: Transition, before: readonly Queue[], after: readonly Queue[]): Flaw {
  for (let index = 0; index < after.length; index++) {
    const was = before[index].waiters;
    const now = after[index].waiters;
    if (was.length === 0 || sameNames(was, now)) continue;
    const stayers = was.filter((name: string) => staysPut(transition, name));
    const disorder = misplaced(transition, stayers, now) ?? overtaker(transition, stayers, was);
    if (disorder) return `on ${after[index].name}, ${disorder}`;
  }
  return undefined;
}

/** Whether a waiter still waits, and had no cause to leave the queue and join it again. */
function staysPut(transition: Transition, name: string): boolean {
  const { rules, positions, before, after } = transition;
  const index = positions.get(name) ?? 0;
  if (!after.tasks[index].wait || couldTryAgain(transition, before.tasks[index])) return false;
  if (rules.waiterOrder !== 'priority' || name !== subjectOf(transition, 'TS$SPRI')) return true;
  return rules.tieBreak === 'fifo' && before.tasks[index].priority === after.tasks[index].priority;
}

function misplaced(transition: Transition, stayers: readonly string[], now: readonly string[]): Flaw {
  let passed = 0;
  for (const name of now) {
    if (name === stayers[passed]) passed++;
    else if (stayers.includes(name)) return `${stayers[passed]} lost its place`;
    else if (!mayJoin(transition, name, stayers, passed)) return `${name} joined at the wrong place`;
  }
  return passed < stayers.length ? `${stayers[passed]} lost its place` : undefined;
}

function mayJoin(transition: Transition, name: string, stayers: readonly string[], place: number): boolean {
  const { rules, before, step, after } = transition;
  if (rules.waiterOrder === 'fifo') return place === stayers.length;
  const { priority } = findNamed(after.tasks, name);
  const isLower = (other: string): boolean => findNamed(after.tasks, other).priority > priority;
  if (stayers.slice(0, place).some(isLower)) return false;
  if (place === stayers.length || isLower(stayers[place])) return true;
  // In several ticks the lower one may have left since. One given the same priority need not have moved.
  return ticksIn(step) > 1 || (name === step.task && findNamed(before.tasks, name).priority === step.priority);
}

/** A second try may take what is there past waiters, but a send always goes to the first of them. */
function overtaker(transition: Transition, stayers: readonly string[], was: readonly string[]): Flaw {
  const { rules, positions, before, step, after } = transition;
  if (stayers.length === 0) return undefined;
  for (const name of was.slice(was.indexOf(stayers[0]))) {
    const index = positions.get(name) ?? 0;
    if (after.tasks[index].wait || name === subjectOf(transition, 'TS$SPRI')) continue;
    const handed =
      endOfWait(transition, index)?.status === 'ok' && !grantsByRetry(rules, before.tasks[index].wait as Wait);
    if (handed || isSend(step)) return `${name} overtook ${stayers[0]}`;
  }
  return undefined;
}

function unsortedQueue({ tasks, semaphores, mailboxes }: KernelState): Flaw {
  for (const { name, waiters } of [...semaphores, ...mailboxes]) {
    const queue = waiters.map((waiter: string) => findNamed(tasks, waiter));
    const late = queue.findIndex(
      (task: TaskState, place: number) => place > 0 && task.priority < queue[place - 1].priority,
    );
    if (late > 0) return `on ${name}, ${waiters[late]} is behind ${waiters[late - 1]}`;
  }
  return undefined;
}
