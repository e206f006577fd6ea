import { type KernelState, type SemaphoreState, WORD_MAX } from '../../model/vocabulary/index.js';
import { type Verdict, violated } from './names.js';
import type { Positions } from './positions.js';
import { endOfWait, type Transition } from './transition.js';

export function checkSemaphores({ semaphores, tasks }: KernelState, positions: Positions): Verdict {
  for (const { name, count, waiters } of semaphores) {
    if (!(count >= 0 && count <= WORD_MAX)) return violated('units are conserved', `${name} counts ${count}`);
    if (waiters.length === 0) continue;
    const units = tasks[positions.get(waiters[0]) ?? 0].wait?.units ?? 0;
    if (units <= count) {
      return violated('no servable head waits', `${waiters[0]} waits for ${units} of the ${count} units of ${name}`);
    }
  }
  return undefined;
}

export function checkSemaphoresStep(transition: Transition, positions: Positions): Verdict {
  const { before, after } = transition;
  for (let index = 0; index < after.semaphores.length; index++) {
    const was = before.semaphores[index];
    const { name, count } = after.semaphores[index];
    const expected = countAfterCall(transition, was) - unitsGranted(transition, positions, was);
    if (count !== expected) return violated('units are conserved', `${name} counts ${count}, not ${expected}`);
  }
  return undefined;
}

function countAfterCall({ step, answer }: Transition, { name, count }: SemaphoreState): number {
  if (answer?.status !== 'ok' || step.semaphore !== name) return count;
  const units = step.units ?? 0;
  return step.count ?? (step.op === 'SF$SEND' ? count + units : count - units);
}

function unitsGranted(transition: Transition, positions: Positions, { waiters }: SemaphoreState): number {
  let units = 0;
  for (const name of waiters) {
    const index = positions.get(name) ?? 0;
    if (endOfWait(transition, index)?.status === 'ok') units += transition.before.tasks[index].wait?.units ?? 0;
  }
  return units;
}
