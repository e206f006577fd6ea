import type { MailboxDeclaration, Result } from '../../model/vocabulary/index.js';
import { OK, type Outcome, type Task, type WaitQueue } from './task.js';
import type { Limit, Waits } from './waits.js';

export class Mailbox implements WaitQueue {
  readonly name: string;
  /** Oldest first. */
  segments: string[];
  waiters: Task[] = [];

  constructor(
    private readonly waits: Waits,
    declaration: MailboxDeclaration,
  ) {
    this.name = declaration.name;
    this.segments = [...declaration.segments];
  }

  send(segment: string, allMailboxes: readonly Mailbox[]): Result {
    if (allMailboxes.some((mailbox) => mailbox.segments.includes(segment))) return { status: 'state' };
    if (this.waiters.length > 0) this.waits.end(this.waiters[0], { status: 'ok', value: segment });
    else this.segments.push(segment);
    return OK;
  }

  receive(caller: Task, limit: Limit): Outcome {
    const oldest = this.segments.shift();
    if (oldest !== undefined) return { status: 'ok', value: oldest };
    return this.waits.begin(caller, { kind: 'mailbox', object: this.name, queue: this }, limit);
  }
}
