import { type Result, type SemaphoreDeclaration, WORD_MAX } from '../../model/vocabulary/index.js';
import { OK, type Outcome, type Task, type WaitQueue } from './task.js';
import type { Limit, Waits } from './waits.js';

export class Semaphore implements WaitQueue {
  readonly name: string;
  count: number;
  waiters: Task[] = [];

  constructor(
    private readonly waits: Waits,
    declaration: SemaphoreDeclaration,
  ) {
    this.name = declaration.name;
    this.count = declaration.count;
  }

  receive(caller: Task, units: number, limit: Limit): Outcome {
    if (units === 0) return { status: 'range' };
    if (this.waiters.length > 0 || this.count < units) {
      return this.waits.begin(caller, { kind: 'semaphore', object: this.name, units, queue: this }, limit);
    }
    this.count -= units;
    return OK;
  }

  send(units: number): Result {
    if (units === 0) return { status: 'range' };
    if (this.count + units > WORD_MAX) return { status: 'overflow' };
    this.count += units;
    this.serve();
    return OK;
  }

  init(count: number): Result {
    this.count = count;
    while (this.waiters.length > 0) this.waits.end(this.waiters[0], { status: 'reset' });
    return OK;
  }

  /** The waiter that left may have held up smaller requests. */
  afterTimeout(): void {
    this.serve();
  }

  private serve(): void {
    while (this.waiters.length > 0) {
      const head = this.waiters[0];
      const units = head.wait?.units ?? 0;
      if (units > this.count) return;
      this.count -= units;
      this.waits.end(head, OK);
    }
  }
}
