// One board's connection to SERBUS: a buffer for the frame that leaves, and a ring for those that have arrived.

import type { Board, Device, InterruptLine } from '../board/index.js';

/** Each of the first three has one meaning when read and another when written. */
export const SERBUS_PORT = { data: 0x30, control: 0x31, length: 0x32, station: 0x33 } as const;
export const RING_FRAMES: number = 4;

const MAX_FRAME_BYTES = 255;
const COMMAND = { send: 0x01, release: 0x02 } as const;
const EVENT = { arrived: 0x01, sent: 0x02 } as const;

export type Bytes = readonly number[];

/** Sees the frames that the program itself handles. */
export interface ControllerTap {
  /** It has told the controller to send this one. */
  sending?(frame: Bytes): void;
  /** It has given this one's place in the ring back. */
  released?(frame: Bytes): void;
}

export class Controller implements Device {
  tap: ControllerTap = {};
  private readonly line: InterruptLine;
  private outgoing: number[] = [];
  private transmitting: boolean = false;
  private sent: boolean = false;
  private readonly ring: Bytes[] = [];
  /** How far the oldest frame has been read. */
  private position: number = 0;
  /** Frames in the ring of which the program has not been told. */
  private unannounced: number = 0;
  private announcing: boolean = false;

  constructor(
    board: Board,
    readonly station: number,
    private readonly transmit: (frame: Bytes) => void,
  ) {
    this.line = board.line('rst55');
    board.attach(SERBUS_PORT.data, Object.keys(SERBUS_PORT).length, this);
  }

  /** Whether it holds a frame, either way. */
  get busy(): boolean {
    return this.transmitting || this.ring.length > 0;
  }

  /** From the bus. Says whether there was room. */
  receive(frame: Bytes): boolean {
    if (this.ring.length === RING_FRAMES) return false;
    this.ring.push(frame);
    this.unannounced += 1;
    this.driveLine();
    return true;
  }

  /** From the bus: the frame has left. */
  finishSending(): void {
    this.transmitting = false;
    this.sent = true;
    this.driveLine();
  }

  read(port: number): number {
    if (port === SERBUS_PORT.data) return this.ring[0]?.[this.position++] ?? 0xff;
    if (port === SERBUS_PORT.length) return this.ring[0]?.length ?? 0;
    return port === SERBUS_PORT.station ? this.station : this.takeEvents();
  }

  write(port: number, value: number): void {
    if (port === SERBUS_PORT.data && !this.transmitting && this.outgoing.length < MAX_FRAME_BYTES) {
      this.outgoing.push(value);
    }
    if (port === SERBUS_PORT.control && value & COMMAND.send) this.send();
    if (port === SERBUS_PORT.control && value & COMMAND.release) this.release();
    if (port === SERBUS_PORT.length) this.announcing = value !== 0;
    this.driveLine();
  }

  private send(): void {
    if (this.transmitting) return;
    const frame = this.outgoing;
    this.outgoing = [];
    this.transmitting = true;
    this.tap.sending?.(frame);
    this.transmit(frame);
  }

  private release(): void {
    const frame = this.ring.shift();
    this.position = 0;
    this.unannounced = Math.min(this.unannounced, this.ring.length);
    if (frame) this.tap.released?.(frame);
  }

  private get events(): number {
    return (this.announcing && this.unannounced > 0 ? EVENT.arrived : 0) | (this.sent ? EVENT.sent : 0);
  }

  private takeEvents(): number {
    const { events } = this;
    if (events & EVENT.arrived) this.unannounced -= 1;
    this.sent = false;
    this.driveLine();
    return events;
  }

  private driveLine(): void {
    this.line.set(this.events !== 0);
  }
}
