// What the users of NICE saw in a trial. The properties read nothing else.

import type { Bytes, Fate } from '../../../emulator/serbus/index.js';
import type { Delay } from '../../../impl/nice/rig/firmware.js';
import type { MailboxMessage } from '../../../model/nice/events.js';
import { outcomeOf } from '../../../model/nice/frames.js';
import { describeFrame, describeMessage, hexBytes } from './words.js';

/** One call of NI$SEND. No two in a trial have the same stations and text. */
export interface SendCall extends MailboxMessage {
  readonly from: number;
  readonly task: number;
  readonly before: Delay;
  /** Whether it is made on a sound bus, with all at rest. */
  readonly calm: boolean;
  /** Moments of the history; null until it gets there. */
  began: number | null;
  ended: number | null;
  status: number | null;
}

/** A segment that was put in a mailbox. */
export interface Arrival extends MailboxMessage {
  readonly from: number;
  readonly moment: number;
}

export class History {
  readonly sends: SendCall[] = [];
  readonly arrivals: Arrival[] = [];
  /** A sentence on each segment that was missing at the end of a round. */
  readonly leaks: string[] = [];
  /** The same for what the machine would not have done, and for what the check of the nucleus found. */
  readonly deviations: string[] = [];
  readonly misuses: string[] = [];
  readonly frames: Bytes[] = [];
  overruns: number = 0;
  restarts: number = 0;
  /** Functions, so that the text is made only for a failure. */
  private readonly moments: (() => string)[] = [];

  constructor(readonly stations: readonly number[]) {}

  story(): string[] {
    return this.moments.map((tell: () => string): string => tell());
  }

  note(tell: () => string): number {
    return this.moments.push(tell);
  }

  begin(send: SendCall): void {
    send.began = this.note(() => `station ${send.from}, task ${send.task}: NI$SEND ${describeMessage(send)}`);
  }

  end(send: SendCall, status: number): void {
    send.status = status;
    send.ended = this.note(() => `station ${send.from}, task ${send.task}: ${outcomeOf(status) ?? status}`);
  }

  arrive(arrival: Omit<Arrival, 'moment'>): void {
    const { to, mailbox, text, from } = arrival;
    const moment = this.note(() => `station ${to}, mailbox ${mailbox}: ${hexBytes(text)} from ${from}`);
    this.arrivals.push({ ...arrival, moment });
  }

  carry(frame: Bytes, fate: Fate): void {
    this.frames.push(frame);
    this.note(() => `  ${describeFrame(frame)}${fate.kind === 'intact' ? '' : ` (${describeFate(fate)})`}`);
  }
}

function describeFate(fate: Fate): string {
  if (fate.kind === 'repeated') return `${fate.copies} more after ${fate.after} other frames`;
  if (fate.kind === 'late') return `held back for ${fate.after} other frames`;
  return fate.kind === 'preceded' ? `behind the forgery ${hexBytes(fate.by)}` : fate.kind;
}
