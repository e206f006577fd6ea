import { type Result, type Rules, type SemaphoreDeclaration, WORD_MAX } from '../../model/vocabulary/index.js';
import { OK, type Outcome, type Task, type WaitQueue } from './task.js';
import type { Limit, Waits } from './waits.js';

export class Semaphore implements WaitQueue {
  readonly name: string;
  readonly retries: boolean;
  count: number;
  waiters: Task[] = [];

  constructor(
    private readonly waits: Waits,
    declaration: SemaphoreDeclaration,
    { semaphoreGrant }: Rules,
  ) {
    this.name = declaration.name;
    this.count = declaration.count;
    this.retries = semaphoreGrant === 'retry';
  }

  receive(caller: Task, units: number, limit: Limit): Outcome {
    if (units === 0) return { status: 'range' };
    return (
      this.tryToReceive(caller, units) ??
      this.waits.begin(caller, { kind: 'semaphore', object: this.name, units, queue: this }, limit)
    );
  }

  tryToReceive(_task: Task, units: number): Result | undefined {
    if (this.count < units || (this.waiters.length > 0 && !this.retries)) return undefined;
    this.count -= units;
    return OK;
  }

  send(units: number): Result {
    if (units === 0) return { status: 'range' };
    if (this.count + units > WORD_MAX) return { status: 'overflow' };
    this.count += units;
    if (this.retries && this.waiters.length > 0) this.waits.endToRetry(this.waiters[0]);
    this.serve();
    return OK;
  }

  init(count: number): Result {
    this.count = count;
    while (this.waiters.length > 0) this.waits.end(this.waiters[0], { status: 'reset' });
    return OK;
  }

  /** Hands units to the head of the queue for as long as they suffice. */
  serve(): void {
    while (this.waiters.length > 0 && !this.retries) {
      const head = this.waiters[0];
      const units = head.wait?.units ?? 0;
      if (units > this.count) return;
      this.count -= units;
      this.waits.end(head, OK);
    }
  }
}
