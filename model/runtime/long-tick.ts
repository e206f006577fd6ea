// Many ticks in one step. While no wait ends and no call returns, ticks only take the scheduler round in a circle; once
// the machines have been seen to close it, whole rounds are skipped, up to the next deadline.

import { type ClockContext, ticksUntil } from '../machines/clock.js';
import { CLOCK, type Report, SCHEDULER } from '../machines/messages.js';
import type { SchedulerContext } from '../machines/scheduler.js';
import type { Network } from './network.js';
import { requestFor } from './steps.js';

export function tickMany(network: Network, times: number, reports: Report[]): void {
  for (let left = times; left > 0; ) {
    const { ticks, closed } = tickOneRound(network, left, reports);
    left -= ticks;
    if (!closed) continue;
    const quiet = Math.min(left, ticksBeforeNextDeadline(network));
    const skipped = quiet - (quiet % ticks);
    if (skipped > 0) network.send({ type: 'skip', to: CLOCK, ticks: skipped }, reports);
    left -= skipped;
  }
}

/** Ticks until the scheduler is as it was, something else happens, or the limit is reached. */
function tickOneRound(network: Network, limit: number, reports: Report[]): { ticks: number; closed: boolean } {
  const start = schedulerOf(network);
  const { timers } = clockOf(network);
  const reported = reports.length;
  for (let ticks = 1; ticks <= limit; ticks++) {
    network.send(requestFor({ op: 'tick' }), reports);
    if (reports.length !== reported || clockOf(network).timers !== timers) return { ticks, closed: false };
    if (sameSchedule(start, schedulerOf(network))) return { ticks, closed: true };
  }
  return { ticks: limit, closed: false };
}

function sameSchedule(first: SchedulerContext, second: SchedulerContext): boolean {
  return (
    first.running === second.running &&
    first.cursor === second.cursor &&
    first.ready.every((chain, priority) => sameChain(chain, second.ready[priority]))
  );
}

function sameChain(first: readonly string[], second: readonly string[]): boolean {
  return first === second || (first.length === second.length && first.every((task, place) => task === second[place]));
}

function ticksBeforeNextDeadline(network: Network): number {
  const clock = clockOf(network);
  return clock.timers.length === 0 ? Number.POSITIVE_INFINITY : ticksUntil(clock.timers[0].deadline, clock) - 1;
}

function schedulerOf({ cells }: Network): SchedulerContext {
  return cells[SCHEDULER].context as SchedulerContext;
}

function clockOf({ cells }: Network): ClockContext {
  return cells[CLOCK].context as ClockContext;
}
