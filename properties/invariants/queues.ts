// Waiters keep their order, a newcomer joins the tail, and nobody is granted past a task that goes on waiting.

import { type Verdict, violated } from './names.js';
import type { Positions } from './positions.js';
import { endOfWait, type Transition } from './transition.js';

type Queues = readonly { readonly name: string; readonly waiters: readonly string[] }[];

export function checkQueuesStep(transition: Transition, positions: Positions): Verdict {
  const { before, after } = transition;
  return (
    checkEach(transition, positions, before.semaphores, after.semaphores) ??
    checkEach(transition, positions, before.mailboxes, after.mailboxes) ??
    checkEach(transition, positions, before.exchanges, after.exchanges)
  );
}

function checkEach(transition: Transition, positions: Positions, before: Queues, after: Queues): Verdict {
  for (let index = 0; index < after.length; index++) {
    if (before[index].waiters.length === 0) continue;
    const disorder = findDisorder(transition, positions, before[index].waiters, after[index].waiters);
    if (disorder) return violated('queues are first in, first out', `on ${after[index].name}, ${disorder}`);
  }
  return undefined;
}

function findDisorder(
  transition: Transition,
  positions: Positions,
  before: readonly string[],
  after: readonly string[],
): string | undefined {
  let stayed = 0;
  for (const name of before) {
    if (name === after[stayed]) {
      stayed++;
      continue;
    }
    const result = endOfWait(transition, positions.get(name) ?? 0);
    if (!result) return `${name} lost its place`;
    if (stayed > 0 && result.status === 'ok') return `${name} overtook ${after[0]}`;
  }
  return undefined;
}
