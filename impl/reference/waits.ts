// The clock, time limits, and how every kind of wait begins and ends.

import type { Result, WaitKind } from '../../model/vocabulary/index.js';
import type { Scheduler } from './scheduler.js';
import { OK, type Outcome, type Task, unlink, type WaitQueue } from './task.js';

const CLOCK_PERIOD = 0x10000;
const HALF_PERIOD = 0x8000;

/** How long a caller will wait: a number of ticks, of which 0 has already passed, for ever, or not at all. */
export type Limit = number | 'endless' | 'no wait';

export interface Request {
  readonly kind: WaitKind;
  readonly object?: string;
  readonly units?: number;
  readonly queue?: WaitQueue;
}

export class Waits {
  /** Tasks with a deadline, in order of expiry. One chain is enough, as their number changes no behaviour. */
  timers: Task[] = [];

  constructor(
    private readonly scheduler: Scheduler,
    public clock: number,
  ) {}

  /** An absolute limit as a number of ticks: half of the clock's range is the future, the rest has passed. */
  until(time: number): number {
    const ticks = this.ticksTo(time);
    return ticks < HALF_PERIOD ? ticks : 0;
  }

  /** For a request that cannot be met at once: refuses it, or makes the caller wait. */
  begin(caller: Task, request: Request, limit: Limit): Outcome {
    if (limit === 'no wait') return { status: 'unavailable' };
    if (limit === 0) return expiryResult(request.kind);
    const deadline = limit === 'endless' ? null : (this.clock + limit) % CLOCK_PERIOD;
    caller.wait = { kind: request.kind, object: request.object ?? null, units: request.units ?? null, deadline };
    caller.queue = request.queue ?? null;
    caller.queue?.waiters.push(caller);
    if (limit !== 'endless') this.startTimer(caller, limit);
    this.scheduler.dispatch();
    return null;
  }

  /** The one way out of a wait, be it by grant, timeout or reset. */
  end(task: Task, result: Result): void {
    if (task.queue) unlink(task.queue.waiters, task);
    if (task.wait?.deadline !== null) unlink(this.timers, task);
    task.wait = null;
    task.queue = null;
    task.result = result;
    if (!task.suspended) this.scheduler.makeReady(task);
  }

  tick(times: number): void {
    for (let left = times; left > 0; left--) {
      if (left > 2) left -= this.skipQuietTicks(left);
      this.advanceClock(1);
      this.expireTimers();
      this.scheduler.preempt();
      this.scheduler.dispatch();
    }
  }

  /** Makes long delays cheap. It stops two ticks short of the next deadline, so that a quiet tick follows. */
  private skipQuietTicks(left: number): number {
    const skippable = Math.min(left, this.ticksLeft(this.timers[0])) - 2;
    const skipped = skippable > 0 ? this.scheduler.skipQuietTicks(skippable) : 0;
    this.advanceClock(skipped);
    return skipped;
  }

  private expireTimers(): void {
    while (this.timers.length > 0 && this.ticksLeft(this.timers[0]) === 0) {
      const task = this.timers[0];
      const { queue, wait } = task;
      this.end(task, expiryResult(wait?.kind));
      queue?.afterTimeout?.();
    }
  }

  /** Behind every timer that is due no later, so that equal deadlines expire in the order in which they were set. */
  private startTimer(task: Task, ticks: number): void {
    const before = this.timers.findLastIndex((other) => this.ticksLeft(other) <= ticks);
    this.timers.splice(before + 1, 0, task);
  }

  private ticksLeft(task: Task | undefined): number {
    const deadline = task?.wait?.deadline ?? null;
    return deadline === null ? CLOCK_PERIOD : this.ticksTo(deadline);
  }

  private ticksTo(time: number): number {
    return (time - this.clock + CLOCK_PERIOD) % CLOCK_PERIOD;
  }

  private advanceClock(ticks: number): void {
    this.clock = (this.clock + ticks) % CLOCK_PERIOD;
  }
}

/** To reach the deadline is what a sleep is for; any other wait has failed. */
function expiryResult(kind: WaitKind | undefined): Result {
  return kind === 'sleep' ? OK : { status: 'timeout' };
}
