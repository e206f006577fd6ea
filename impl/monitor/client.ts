// Asks the resident monitor, and asks again until an answer gets through.

import { formatAddress } from '../../emulator/toolchain/text/words.js';
import { InputError, STATUSES, type Status } from '../../model/vocabulary/index.js';
import type { Line } from './cable.js';
import { COMMANDS, encodeRequest, type Reply, ReplyFilter, type Request } from './protocol.js';

export interface TargetStatus {
  readonly clock: number;
  readonly stamp: Buffer;
  /** Of the last order to suspend or resume; undefined while it is open. */
  readonly outcome: Status | undefined;
}

export class Silence extends InputError {
  constructor() {
    const remedy = 'The program may keep interrupts off, mask RST 5.5, or read the serial line itself.';
    super('the monitor does not answer', remedy);
  }
}

/** In the target's time. The last ones outlast the longest boot. */
const PATIENCE_MS: readonly number[] = [25, 25, 25, 25, 50, 50, 100, 200, 500, 1000];
const TRIES_FOR_REST: number = 300;
/** An order waits for the turn of the monitor's task: soon as a rule, but behind all busy tasks of its class. */
const ORDER_POLLS = { count: 1000, longestGapMs: 100 } as const;
const ACCEPTED: number = 0;

export class Client {
  private awaited: Request | undefined;
  private reply: Reply | undefined;

  /** `onOutput` gets what the program prints. */
  constructor(
    private readonly line: Line,
    onOutput: (byte: number) => void,
  ) {
    const filter = new ReplyFilter((reply: Reply): void => this.hear(reply), onOutput);
    line.onByte = (byte: number): void => filter.push(byte);
  }

  status(): TargetStatus {
    const { data } = this.ask({ command: 'status', subject: 0 });
    return { clock: data.readUInt16LE(0), stamp: data.subarray(2, 6), outcome: STATUSES[data[6]] };
  }

  read(address: number, count: number): Buffer {
    const blocks: Buffer[] = [];
    for (let offset = 0; offset < count; offset += COMMANDS.read.gives) {
      blocks.push(this.ask({ command: 'read', subject: (address + offset) & 0xffff }).data);
    }
    return Buffer.concat(blocks, count);
  }

  /** The data of a reply that was made while the nucleus's tables were whole. */
  readAtRest(command: 'read' | 'task' | 'registers', subject: number): Buffer {
    for (let tries = 0; tries < TRIES_FOR_REST; tries++) {
      const { atRest, data } = this.ask({ command, subject });
      if (atRest) return data;
      // The gaps vary, so that the retries do not all fall at the same point of a tick.
      this.line.wait(Math.sqrt(tries));
    }
    throw new InputError('the nucleus is never at rest, so its tables cannot be trusted', 'mem still reads them.');
  }

  write(command: 'writeByte' | 'writeWord', address: number, value: number): void {
    if (this.ask({ command, subject: address, value }).data[0] === ACCEPTED) return;
    throw new InputError(`the monitor cannot write at ${formatAddress(address)}`, 'RAM is from 8000H to 0FFFFH.');
  }

  /** The status of TS$SUSP or TS$RESM; undefined if the monitor will not do that to this task. */
  order(command: 'suspend' | 'resume', task: number): Status | undefined {
    this.outcome();
    const accepted = this.ask({ command, subject: task }).data[0] === ACCEPTED;
    // A request that had to be sent again is refused if the first got through and is still open.
    if (!accepted && this.status().outcome !== undefined) return undefined;
    return this.outcome();
  }

  private outcome(): Status {
    for (let poll = 0; poll < ORDER_POLLS.count; poll++) {
      const { outcome } = this.status();
      if (outcome !== undefined) return outcome;
      this.line.wait(Math.min(poll, ORDER_POLLS.longestGapMs));
    }
    throw new InputError("the monitor's task has not had its turn yet", 'The order stands. Let more ticks run.');
  }

  private ask(request: Request): Reply {
    this.awaited = request;
    this.reply = undefined;
    for (const patience of PATIENCE_MS) {
      this.line.send(encodeRequest(request));
      this.line.wait(patience);
      if (this.reply) return this.reply;
      this.line.ring();
      this.line.wait(1);
      if (this.reply) return this.reply;
    }
    this.awaited = undefined;
    throw new Silence();
  }

  private hear(reply: Reply): void {
    if (reply.command !== this.awaited?.command || reply.subject !== this.awaited.subject) return;
    this.awaited = undefined;
    this.reply = reply;
    this.line.interrupt();
  }
}
