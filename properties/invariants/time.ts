// The clock, the time chains and deadlines.

import { sameWait } from '../../model/vocabulary/equality.js';
import { type KernelState, rulesOf, type System, ticksIn } from '../../model/vocabulary/index.js';
import type { Flaw, Invariant } from './invariant.js';
import { Marks, type SystemPositions } from './positions.js';
import { endOfWait, isDue, requestOf, subjectOf, type Transition, ticksBetween } from './transition.js';

export const TIME: readonly Invariant[] = [
  { name: 'the timers are the timed waits, in order', ofState: strayTimer },
  { name: 'the clock counts the ticks', ofStep: wrongClock },
  { name: 'no deadline is missed', ofState: waitAtDeadline, ofStep: waitPastDeadline },
  { name: 'no wait times out early', ofStep: earlyTimeout },
];

const timed: Marks = new Marks();

function strayTimer({ clock, timers, tasks }: KernelState, system: System, positions: SystemPositions): Flaw {
  timed.clear(tasks.length);
  let ticksToPrevious = 0;
  for (const name of timers) {
    const index = positions.tasks.get(name);
    const deadline = index !== undefined && timed.add(index) ? (tasks[index].wait?.deadline ?? null) : null;
    if (deadline === null) return `${name} has a timer too many`;
    const ticks = ticksBetween(clock, deadline);
    if (ticks < ticksToPrevious) return `${name} is behind a later deadline`;
    ticksToPrevious = ticks;
  }
  const everySleepEnds = rulesOf(system).passedDeadline === 'returns';
  for (let index = 0; index < tasks.length; index++) {
    const { name, wait } = tasks[index];
    if (!wait || timed.has(index)) continue;
    if (wait.deadline !== null || (wait.kind === 'sleep' && everySleepEnds)) return `${name} has no timer`;
  }
  return undefined;
}

function wrongClock({ before, step, after }: Transition): Flaw {
  const ticks = ticksIn(step);
  if (ticksBetween(before.clock, after.clock) === ticks) return undefined;
  return `it went from ${before.clock} to ${after.clock} in ${ticks} ticks`;
}

/** The timers are in order, so only the first can be due. */
function waitAtDeadline({ clock, timers, tasks }: KernelState, _: System, positions: SystemPositions): Flaw {
  if (timers.length === 0 || tasks[positions.tasks.get(timers[0]) ?? 0].wait?.deadline !== clock) return undefined;
  return `${timers[0]} still waits at its deadline, ${clock}`;
}

function waitPastDeadline(transition: Transition): Flaw {
  const { before, after } = transition;
  for (let index = 0; index < after.tasks.length; index++) {
    const request = requestOf(before.tasks[index]);
    const { name, wait } = after.tasks[index];
    if (!request || !wait) continue;
    if (isDue(transition, before.tasks[index])) return `${name} waits on past its deadline, ${request.deadline}`;
    if (!sameWait(request, wait)) return `the terms of ${name}'s wait changed`;
  }
  return undefined;
}

function earlyTimeout(transition: Transition): Flaw {
  const { before, after } = transition;
  for (let index = 0; index < after.tasks.length; index++) {
    const was = before.tasks[index];
    const request = requestOf(was);
    if (!request || after.tasks[index].wait) continue;
    const sleeps = request.kind === 'sleep';
    if (!sleeps && endOfWait(transition, index)?.status !== 'timeout') continue;
    if (isDue(transition, was) || (was.wait && isCutShort(transition, was.name, sleeps, was.suspended))) continue;
    return `${was.name} woke at ${after.clock}, with limit ${request.deadline}`;
  }
  return undefined;
}

function isCutShort(transition: Transition, name: string, sleeps: boolean, suspended: boolean): boolean {
  const { suspendedWaiter, strayResume } = transition.rules;
  if (name === subjectOf(transition, 'TS$RESM')) return strayResume === 'wakes' && !suspended;
  if (name !== subjectOf(transition, 'TS$SUSP')) return false;
  return suspendedWaiter === 'aborts' || (suspendedWaiter === 'restarts' && sleeps);
}
