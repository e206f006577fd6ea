// The 8251 service line. What the program sends leaves at once, so a program is never slowed by the line; what the
// host sends arrives at 9,600 baud, and waits while the program has not read the character before.

import type { Alarm } from './alarms.js';
import type { Device, InterruptLine } from './device.js';
import { CHARACTER_STATES, PORT } from './layout.js';

const COMMAND = { transmit: 0x01, terminalReady: 0x02, receive: 0x04, errorReset: 0x10, reset: 0x40 } as const;
const STATUS = { txReady: 0x01, rxReady: 0x02, txEmpty: 0x04, overrun: 0x10, dataSetReady: 0x80 } as const;
const MODE = { baudFactor: 0x03, singleSync: 0x80 } as const;

interface SerialState {
  /** Null until the first control write. */
  mode: number | null;
  /** In synchronous mode, the sync characters that are still to follow the mode. */
  syncsDue: number;
  command: number;
  /** Written while the transmitter was off. */
  held: number | null;
  received: number;
  receiverReady: boolean;
  overrun: boolean;
  /** How much of what the host sent has arrived, and whether more is on its way. */
  delivered: number;
  arriving: boolean;
  fromHost: readonly number[];
}

const AFTER_RESET = { mode: null, syncsDue: 0, command: 0, held: null, receiverReady: false, overrun: false } as const;

/** Whether a command turns the receiver on, or leaves it so. */
export function enablesReceiver(command: number): boolean {
  return (command & (COMMAND.receive | COMMAND.reset)) === COMMAND.receive;
}

export class Serial implements Device<Readonly<SerialState>> {
  /** Gets each character that the program sends. */
  onTransmit: ((byte: number) => void) | null = null;
  /** What the RxRDY pin is wired to. */
  receiverLine: InterruptLine | null = null;
  /** The DSR pin, which the host drives. Not part of a snapshot. */
  dataSetReady: boolean = false;
  /** Gets each change that the program makes to the DTR pin. */
  onTerminalReady: ((level: boolean) => void) | null = null;
  /** Called when a character has arrived, and told whether it took the place of one that was not read. */
  onReceive: ((overran: boolean) => void) | null = null;
  private state: SerialState = { ...AFTER_RESET, received: 0, delivered: 0, arriving: false, fromHost: [] };

  /** `arrival` is set for the next character from the host; its owner calls `deliver` when it rings. */
  constructor(
    private readonly now: () => number,
    private readonly arrival: Alarm,
  ) {}

  /** How many of the host's characters the program has yet to read. */
  get unread(): number {
    const { fromHost, delivered, receiverReady } = this.state;
    return fromHost.length - delivered + (receiverReady ? 1 : 0);
  }

  /** Whether a character of the program's waits for the transmitter to be turned on. */
  get isHolding(): boolean {
    return this.state.held !== null;
  }

  /** Whether it has had a mode since it was last reset. */
  get hasMode(): boolean {
    return this.state.mode !== null;
  }

  get isTransmitting(): boolean {
    return this.commanded(COMMAND.transmit);
  }

  get isReceiving(): boolean {
    return this.commanded(COMMAND.receive);
  }

  /** From the host, with a handshake: none is lost. */
  send(bytes: Iterable<number>): void {
    this.state.fromHost = [...this.state.fromHost.slice(this.state.delivered), ...bytes];
    this.state.delivered = 0;
    this.settle();
  }

  /** A character that arrives now, with no handshake: it overruns one not yet read, and is lost if RxE is off. */
  receive(byte: number): void {
    const { state } = this;
    if (!this.commanded(COMMAND.receive)) return;
    this.onReceive?.(state.receiverReady);
    state.overrun ||= state.receiverReady;
    state.received = byte;
    state.receiverReady = true;
    this.settle();
  }

  deliver(): void {
    const { state } = this;
    state.arriving = false;
    if (this.canDeliver()) this.receive(state.fromHost[state.delivered++]);
  }

  read(port: number): number {
    const { state } = this;
    if (port === PORT.serialControl) {
      return (
        (state.held === null ? STATUS.txReady | STATUS.txEmpty : 0) |
        (state.receiverReady ? STATUS.rxReady : 0) |
        (state.overrun ? STATUS.overrun : 0) |
        (this.dataSetReady ? STATUS.dataSetReady : 0)
      );
    }
    state.receiverReady = false;
    this.settle();
    return state.received;
  }

  write(port: number, value: number): void {
    const wasReady = this.commanded(COMMAND.terminalReady);
    if (port === PORT.serialData) this.state.held = value;
    else this.control(value);
    if (this.commanded(COMMAND.terminalReady) !== wasReady) this.onTerminalReady?.(!wasReady);
    this.settle();
  }

  save(): Readonly<SerialState> {
    return { ...this.state };
  }

  restore(state: Readonly<SerialState>): void {
    this.state = { ...state };
  }

  private control(value: number): void {
    const { state } = this;
    if (state.mode === null) {
      state.mode = value;
      if ((value & MODE.baudFactor) === 0) state.syncsDue = value & MODE.singleSync ? 1 : 2;
    } else if (state.syncsDue > 0) {
      state.syncsDue -= 1;
    } else if (value & COMMAND.reset) {
      Object.assign(state, AFTER_RESET);
    } else {
      state.command = value;
      if (value & COMMAND.errorReset) state.overrun = false;
    }
  }

  private commanded(bit: number): boolean {
    return (this.state.command & bit) !== 0;
  }

  private canDeliver(): boolean {
    return this.commanded(COMMAND.receive) && !this.state.receiverReady && this.unread > 0;
  }

  /** Does whatever the last change has made possible. */
  private settle(): void {
    const { state } = this;
    this.receiverLine?.set(state.receiverReady && this.commanded(COMMAND.receive));
    if (!state.arriving && this.canDeliver()) {
      state.arriving = true;
      this.arrival.set(this.now() + CHARACTER_STATES);
    }
    const byte = state.held;
    if (byte === null || !this.commanded(COMMAND.transmit)) return;
    state.held = null;
    this.onTransmit?.(byte);
  }
}
