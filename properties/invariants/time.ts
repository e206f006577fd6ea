// The clock, the time chains and deadlines.

import { sameWait } from '../../model/vocabulary/equality.js';
import { type KernelState, ticksIn, type Wait } from '../../model/vocabulary/index.js';
import { type Verdict, violated } from './names.js';
import { Marks, type Positions } from './positions.js';
import { endOfWait, type Transition, ticksBetween } from './transition.js';

const IN_ORDER = 'the timers are the timed waits, in order';
const NOT_MISSED = 'no deadline is missed';

const timed: Marks = new Marks();

export function checkTimers({ clock, timers, tasks }: KernelState, positions: Positions): Verdict {
  timed.clear(tasks.length);
  let ticksToPrevious = 0;
  for (const name of timers) {
    const index = positions.get(name);
    const deadline = index !== undefined && timed.add(index) ? (tasks[index].wait?.deadline ?? null) : null;
    if (deadline === null) return violated(IN_ORDER, `${name} has a timer too many`);
    const ticks = ticksBetween(clock, deadline);
    if (ticks === 0) return violated(NOT_MISSED, `${name} still waits at its deadline, ${deadline}`);
    if (ticks < ticksToPrevious) return violated(IN_ORDER, `${name} is behind a later deadline`);
    ticksToPrevious = ticks;
  }
  for (let index = 0; index < tasks.length; index++) {
    const { name, wait } = tasks[index];
    if (wait && needsTimer(wait) && !timed.has(index)) return violated(IN_ORDER, `${name} has no timer`);
  }
  return undefined;
}

export function checkTimeStep(transition: Transition): Verdict {
  const { before, step, after } = transition;
  const ticks = ticksIn(step);
  if (ticksBetween(before.clock, after.clock) !== ticks) {
    return violated('the clock counts the ticks', `it went from ${before.clock} to ${after.clock} in ${ticks} ticks`);
  }
  for (let index = 0; index < before.tasks.length; index++) {
    const { wait } = before.tasks[index];
    const verdict = wait && checkWait(transition, index, wait, ticks);
    if (verdict) return verdict;
  }
  return undefined;
}

function checkWait(transition: Transition, index: number, wait: Wait, ticks: number): Verdict {
  const { name, wait: still } = transition.after.tasks[index];
  const due = wait.deadline !== null && ticksBetween(transition.before.clock, wait.deadline) <= ticks;
  if (still) {
    if (due) return violated(NOT_MISSED, `${name} waits on past its deadline, ${wait.deadline}`);
    return sameWait(wait, still) ? undefined : violated(NOT_MISSED, `the terms of ${name}'s wait changed`);
  }
  const timedOut = wait.kind === 'sleep' || endOfWait(transition, index)?.status === 'timeout';
  if (due || !timedOut) return undefined;
  return violated('no wait times out early', `${name} woke at ${transition.after.clock}, with limit ${wait.deadline}`);
}

function needsTimer({ kind, deadline }: Wait): boolean {
  return kind === 'sleep' || deadline !== null;
}
