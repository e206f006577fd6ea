import {
  type KernelState,
  type Rules,
  type SemaphoreState,
  type System,
  WORD_MAX,
} from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import { type Flaw, hasSecondTries, type Invariant } from './invariant.js';
import type { SystemPositions } from './positions.js';
import { endOfWait, type Transition } from './transition.js';

export const SEMAPHORES: readonly Invariant[] = [
  { name: 'units are conserved', ofState: countOutOfRange, ofStep: wrongCount },
  {
    name: 'no servable head waits',
    under: ({ semaphoreGrant, waiterOrder }: Rules) => semaphoreGrant === 'handOff' && waiterOrder === 'fifo',
    ofState: servableHead,
  },
  {
    // A small request may join ahead of a large one, and nothing serves the queue then.
    name: 'some waiter asks for more than the count',
    under: ({ semaphoreGrant, waiterOrder }: Rules) => semaphoreGrant === 'handOff' && waiterOrder !== 'fifo',
    ofState: servableQueue,
  },
];

function countOutOfRange({ semaphores }: KernelState): Flaw {
  for (const { name, count } of semaphores) if (!(count >= 0 && count <= WORD_MAX)) return `${name} counts ${count}`;
  return undefined;
}

function servableHead({ semaphores, tasks }: KernelState, _: System, positions: SystemPositions): Flaw {
  for (const { name, count, waiters } of semaphores) {
    if (waiters.length === 0) continue;
    const units = tasks[positions.tasks.get(waiters[0]) ?? 0].wait?.units ?? 0;
    if (units <= count) return `${waiters[0]} waits for ${units} of the ${count} units of ${name}`;
  }
  return undefined;
}

function servableQueue({ semaphores, tasks }: KernelState): Flaw {
  for (const { name, count, waiters } of semaphores) {
    const isCovered = (waiter: string): boolean => (findNamed(tasks, waiter).wait?.units ?? 0) <= count;
    if (waiters.length > 0 && waiters.every(isCovered)) return `${waiters[0]} waits beside ${count} units of ${name}`;
  }
  return undefined;
}

function wrongCount(transition: Transition): Flaw {
  const { before, after } = transition;
  for (let index = 0; index < after.semaphores.length; index++) {
    const was = before.semaphores[index];
    const { name, count } = after.semaphores[index];
    const expected = countAfterCall(transition, was) - unitsGranted(transition, was);
    if (count !== expected) return `${name} counts ${count}, not ${expected}`;
  }
  return undefined;
}

function countAfterCall({ step, answer }: Transition, { name, count }: SemaphoreState): number {
  if (answer?.status !== 'ok' || step.semaphore !== name) return count;
  const units = step.units ?? 0;
  return step.count ?? (step.op === 'SF$SEND' ? count + units : count - units);
}

function unitsGranted(transition: Transition, { name, waiters }: SemaphoreState): number {
  const { rules, positions, before } = transition;
  let units = 0;
  for (const waiter of waiters) {
    const index = positions.get(waiter) ?? 0;
    if (endOfWait(transition, index)?.status === 'ok') units += before.tasks[index].wait?.units ?? 0;
  }
  if (!hasSecondTries(rules)) return units;
  for (const [index, { retry }] of before.tasks.entries()) {
    if (retry?.object === name && endOfWait(transition, index)?.status === 'ok') units += retry.units ?? 0;
  }
  return units;
}
