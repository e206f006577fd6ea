// Warns of what works on our board and would fail on real chips. Our 8251 sends at once and lets the host wait, and our
// 8253 ticks from power-on. Each warning is given once for each instruction that earns it.

import { type Board, CHARACTER_STATES, PORT } from '../../../emulator/board/index.js';
import type { CpuContext } from './cpu-context.js';
import type { RunWarning } from './result.js';

/** A real 8251 takes up to the time of a bit to move a character from its buffer to its shift register. */
const BIT_STATES: number = CHARACTER_STATES / 10;
const IN_OUT_SIZE: number = 2;
const SET_UP: string = 'write 4EH and then 37H to port 01H';

const MESSAGES = {
  txrdy:
    'wrote a character without waiting for TxRDY, so a real 8251 would lose one. First read port 01H until bit 0 is set',
  noMode: `used the serial line before the 8251 had a mode. To set it up, ${SET_UP}`,
  transmitterOff: `wrote to the serial line while its transmitter was off. To turn it on, ${SET_UP}`,
  late: 'read a character so late that, on a line without a handshake, the next would have overrun it',
  overrun: 'had not read a character when the next one overran it',
  noControl: 'used a counter of the 8253 that has had no control word, so a real one would not count',
  noCount: 'gave the 8253 a control word for counter 0 but no count, so it does not tick',
  neverSet: 'took a tick without having programmed the 8253, so on a real board none would come',
} as const;

interface Site {
  readonly address?: number;
  readonly task?: string;
}

export class ChipCheck {
  private readonly found: Map<string, RunWarning> = new Map();
  /** When a real transmitter would be done with all that it has been given. */
  private sentBy: number = Number.NEGATIVE_INFINITY;
  private polled: boolean = false;
  /** When the host's next character would overrun the present one. */
  private readBy: number = Number.POSITIVE_INFINITY;
  /** The last write while the transmitter was off. */
  private lastWrite: Site | null = null;
  /** The first look at an 8251 that has not had a control word at all. */
  private lookInVain: Site | null = null;
  private serialSet: boolean = false;
  private readonly counterSet: boolean[] = [false, false, false];
  /** Counter 0's control word and its T-state, until a count follows. */
  private countDue: Site | null = null;
  private controlAt: number = 0;

  constructor(
    private readonly board: Board,
    private readonly context: CpuContext | undefined,
  ) {
    board.onPort = (port: number, written: number | null): void => {
      if (port === PORT.serialControl) this.serialControl(written);
      else if (port === PORT.serialData) this.serialData(written);
      else if (port >= PORT.counter0 && port <= PORT.timerControl) this.timerAccess(port, written);
    };
    board.serial.onReceive = (overran: boolean): void => {
      if (overran) this.note('overrun', MESSAGES.overrun, {});
      this.readBy = board.serial.unread > 0 ? board.cpu.cycles + CHARACTER_STATES : Number.POSITIVE_INFINITY;
    };
  }

  /** For an image that has no Wboot to set the timer. */
  tickTaken(): void {
    if (!this.counterSet[0]) this.note('timer-not-set', MESSAGES.neverSet, {});
  }

  warnings(): RunWarning[] {
    const { lastWrite, lookInVain, countDue } = this;
    const held = this.board.serial.isHolding && lastWrite;
    const all = [...this.found.values()];
    if (!all.some(({ kind }: RunWarning): boolean => kind === 'serial-not-set')) {
      if (held) all.push(this.warning('serial-not-set', MESSAGES.transmitterOff, held));
      else if (lookInVain && !this.serialSet) all.push(this.warning('serial-not-set', MESSAGES.noMode, lookInVain));
    }
    // The run may just have ended between the control word and the count.
    const overdue = countDue && this.board.cpu.cycles - this.controlAt > CHARACTER_STATES;
    return overdue ? [...all, this.warning('timer-not-set', MESSAGES.noCount, countDue)] : all;
  }

  unreadInput(): RunWarning[] {
    const { unread, isReceiving, receiverLine } = this.board.serial;
    if (unread === 0) return [];
    const routines = Object.values(this.context?.program.description.deployment.interrupts ?? {}).some(Boolean);
    const unwired =
      routines && receiverLine === null ? '. If an IT routine is to read it, give --serial-interrupt' : '';
    const cause = isReceiving ? unwired : `. The receiver is off; to turn it on, ${SET_UP}`;
    const message = `nothing read ${unread === 1 ? '1 character' : `${unread} characters`} of the input${cause}`;
    return [{ kind: 'unread-input', message }];
  }

  private serialControl(written: number | null): void {
    if (written === null) {
      this.polled = true;
      // A routine may share its input with the 8251, and look only to see whose request it is.
      if (!this.serialSet && this.context?.task !== null) this.lookInVain ??= this.site();
      return;
    }
    this.serialSet = true;
    // A command may have told the host to wait.
    this.readBy = Number.POSITIVE_INFINITY;
  }

  private serialData(written: number | null): void {
    const { serial, cpu } = this.board;
    if (written === null) {
      if (cpu.cycles > this.readBy) this.note('overrun', MESSAGES.late, this.site());
      if (!this.serialSet) this.lookInVain ??= this.site();
      this.readBy = Number.POSITIVE_INFINITY;
      return;
    }
    if (!serial.hasMode || serial.isHolding) this.note('serial-not-set', MESSAGES.transmitterOff, this.site());
    else this.transmit();
    if (!serial.isTransmitting) this.lastWrite = this.site();
  }

  /** A program that has looked at TxRDY would have waited until at most one character was left to send. */
  private transmit(): void {
    const now = this.board.cpu.cycles;
    if (this.polled) this.sentBy = Math.min(this.sentBy, now + CHARACTER_STATES);
    const bufferIsFull = !this.polled && now < this.sentBy - CHARACTER_STATES + BIT_STATES;
    if (bufferIsFull) this.note('txrdy', MESSAGES.txrdy, this.site());
    else this.sentBy = Math.max(this.sentBy, now) + CHARACTER_STATES;
    this.polled = false;
  }

  private timerAccess(port: number, written: number | null): void {
    if (port !== PORT.timerControl) {
      if (!this.counterSet[port - PORT.counter0]) this.note('timer-not-set', MESSAGES.noControl, this.site());
      if (port === PORT.counter0 && written !== null) this.countDue = null;
    } else if (written !== null && (written & 0x30) !== 0) {
      // With both of those bits clear, it only latches the count.
      this.counterSet[written >> 6] = true;
      if (written >> 6 === 0) [this.countDue, this.controlAt] = [this.site(), this.board.cpu.cycles];
    }
  }

  private site(): Site {
    return { address: (this.board.cpu.pc - IN_OUT_SIZE) & 0xffff, task: this.context?.task ?? undefined };
  }

  private note(kind: RunWarning['kind'], action: string, site: Site): void {
    const key = `${kind} ${site.address}`;
    if (!this.found.has(key)) this.found.set(key, this.warning(kind, action, site));
  }

  private warning(kind: RunWarning['kind'], action: string, { address, task }: Site): RunWarning {
    const place = address !== undefined && (this.context?.program.place(address) ?? { address });
    return {
      kind,
      message: `${task ? `task ${task}` : 'the program'} ${action}`,
      ...(task && { task }),
      ...(place && { place }),
    };
  }
}
