// The clock, time limits, and how every kind of wait begins and ends.

import type { Result, Retry, Wait, WaitKind } from '../../model/vocabulary/index.js';
import type { Scheduler } from './scheduler.js';
import { OK, type Outcome, type Task, unlink, type WaitQueue } from './task.js';

const CLOCK_PERIOD = 0x10000;
const HALF_PERIOD = 0x8000;
const TIMEOUT: Result = { status: 'timeout' };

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
  /** Tasks that will try again. They have no timer, but must learn when their deadline comes. */
  retrying: Task[] = [];

  constructor(
    private readonly scheduler: Scheduler,
    public clock: number,
  ) {}

  /** An absolute limit as a number of ticks: half of the clock's range is the future, the rest has passed. */
  until(time: number): number {
    const ticks = this.ticksTo(time);
    return ticks < HALF_PERIOD ? ticks : 0;
  }

  sleepUntil(caller: Task, time: number): Outcome {
    const endless = this.scheduler.rules.passedDeadline === 'sleeps' && this.ticksTo(time) >= HALF_PERIOD;
    return this.sleep(caller, endless ? 'endless' : this.until(time));
  }

  sleep(caller: Task, limit: Limit): Outcome {
    if (limit === 0) this.scheduler.yieldIfChosen('yield after an empty sleep');
    return this.begin(caller, { kind: 'sleep' }, limit);
  }

  /** For a request that cannot be met at once: refuses it, or makes the caller wait. */
  begin(caller: Task, request: Request, limit: Limit): Outcome {
    if (limit === 'no wait') return { status: 'unavailable' };
    if (limit === 0) return expiryResult(request.kind);
    const deadline = limit === 'endless' ? null : (this.clock + limit) % CLOCK_PERIOD;
    caller.queue = request.queue ?? null;
    this.enter(caller, { kind: request.kind, object: request.object ?? null, units: request.units ?? null, deadline });
    return null;
  }

  /** The one way out of a wait. There is no result yet for a task that will try again or has a reservation. */
  end(task: Task, result: Outcome): void {
    if (task.queue) unlink(task.queue.waiters, task);
    if (task.wait?.deadline !== null) unlink(this.timers, task);
    task.wait = null;
    task.result = result;
    if (task.suspensions === 0) this.scheduler.makeReady(task);
  }

  /** Ends a receive's wait with nothing promised. */
  endToRetry(task: Task, due: boolean = false): void {
    task.retry = { ...(task.wait as Wait), due, mayGiveUp: due && this.scheduler.choices.free };
    this.retrying.push(task);
    this.end(task, null);
  }

  /** Ends a wait with nothing granted, as its deadline, TS$SUSP or TS$RESM does. */
  cut(task: Task, retries: boolean, due: boolean = false): void {
    if (retries && task.queue) this.endToRetry(task, due);
    else this.end(task, expiryResult(task.wait?.kind));
    task.queue?.serve?.();
  }

  /** The second try of a task that has just been started. */
  tryAgain(task: Task, { due, mayGiveUp, ...wait }: Retry): Outcome {
    task.retry = null;
    unlink(this.retrying, task);
    if (mayGiveUp && this.scheduler.choices.takes('give up at the deadline')) return TIMEOUT;
    const result = task.queue?.tryToReceive?.(task, wait.units ?? 1) ?? (due ? TIMEOUT : null);
    if (!result) this.enter(task, wait);
    return result;
  }

  /** For a waiter whose priority has been set. */
  rejoin(task: Task, queue: WaitQueue): void {
    unlink(queue.waiters, task);
    this.join(task, queue);
    queue.serve?.();
  }

  /** Counts one tick, and ends the waits that are due at it. */
  tick(): void {
    this.advanceClock(1);
    for (const task of this.retrying)
      if (task.retry?.deadline === this.clock) task.retry = { ...task.retry, due: true };
    while (this.isDue(this.timers[0])) {
      const { choices } = this.scheduler;
      const task = this.timers[choices.free ? choices.pick('expiry', this.timers.filter(this.isDue, this).length) : 0];
      this.cut(task, task.queue?.retries ?? false, true);
    }
  }

  /** Makes long delays cheap. It stops two ticks short of the next deadline, so that a quiet tick follows. */
  skipQuietTicks(left: number): number {
    const skippable = Math.min(left, this.ticksLeft(this.timers[0])) - 2;
    const skipped = skippable > 0 ? this.scheduler.skipQuietTicks(skippable) : 0;
    this.advanceClock(skipped);
    return skipped;
  }

  private enter(task: Task, wait: Wait): void {
    task.wait = wait;
    if (task.queue) this.join(task, task.queue);
    if (wait.deadline !== null) this.startTimer(task, this.ticksTo(wait.deadline));
    this.scheduler.leads?.clearOfAndOver(task);
  }

  private join(task: Task, { waiters }: WaitQueue): void {
    const byPriority = this.scheduler.rules.waiterOrder !== 'fifo';
    const firstLower = byPriority ? waiters.findIndex((other) => other.priority > task.priority) : -1;
    if (firstLower < 0) waiters.push(task);
    else waiters.splice(firstLower, 0, task);
  }

  private isDue(task: Task | undefined): boolean {
    return this.ticksLeft(task) === 0;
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
  return kind === 'sleep' ? OK : TIMEOUT;
}
