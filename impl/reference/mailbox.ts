import type { MailboxDeclaration, Result, Rules } from '../../model/vocabulary/index.js';
import { OK, type Outcome, type Task, type WaitQueue } from './task.js';
import type { Limit, Waits } from './waits.js';

export class Mailbox implements WaitQueue {
  readonly name: string;
  readonly retries: boolean;
  /** Oldest first. */
  segments: string[];
  /** How many of them are kept for tasks that have been woken. */
  reserved: number = 0;
  waiters: Task[] = [];

  constructor(
    private readonly waits: Waits,
    declaration: MailboxDeclaration,
    private readonly rules: Rules,
  ) {
    this.name = declaration.name;
    this.segments = [...declaration.segments];
    this.retries = rules.mailboxGrant === 'retry';
  }

  send(segment: string, allMailboxes: readonly Mailbox[]): Result {
    const { resend, mailboxCapacity, mailboxGrant } = this.rules;
    if (resend === 'state' && allMailboxes.some(({ segments }) => segments.includes(segment)))
      return { status: 'state' };
    if (this.segments.length === mailboxCapacity) return { status: 'overflow' };
    const waiter = this.waiters.at(0);
    if (waiter && mailboxGrant === 'handOff') {
      this.waits.end(waiter, { status: 'ok', value: segment });
      return OK;
    }
    this.segments.push(segment);
    if (waiter && this.retries) {
      this.waits.endToRetry(waiter);
    } else if (waiter) {
      this.reserved++;
      waiter.reservation = this.name;
      this.waits.end(waiter, null);
    }
    return OK;
  }

  receive(caller: Task, limit: Limit): Outcome {
    return (
      this.tryToReceive(caller) ?? this.waits.begin(caller, { kind: 'mailbox', object: this.name, queue: this }, limit)
    );
  }

  /** A task with a reservation cancels it first, and so always gets a segment. */
  tryToReceive(task: Task): Result | undefined {
    if (task.reservation !== null) this.reserved--;
    task.reservation = null;
    return this.segments.length > this.reserved ? { status: 'ok', value: this.segments.shift() } : undefined;
  }
}
