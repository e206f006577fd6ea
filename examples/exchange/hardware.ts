// The exchange's two devices. exchange.inc describes them from the program's side.

import { type Alarm, type Board, CPU_HZ, type InterruptLine } from '../../emulator/board/index.js';
import { LINE_LEVELS, type LineLevel } from '../../model/vocabulary/index.js';

/** The other events are the digits, 0 to 9. */
export const OFF_HOOK: number = 10;
export const ON_HOOK: number = 11;

const TONES = ['dial', 'quiet', 'through', 'busy', 'reorder', 'release'] as const;
export type Tone = (typeof TONES)[number] | 'unknown';

const SCANNER = { line: 0x20, event: 0x21, level: 0x22 } as const;
const SENDER = { line: 0x24, tone: 0x25, level: 0x26 } as const;

const MILLISECOND: number = CPU_HZ / 1000;
/** From one transfer to the next interrupt. */
const SCANNER_PAUSE: Record<LineLevel, number> = { on: MILLISECOND / 2, braked: 4 * MILLISECOND, off: Infinity };
const SENDER_PAUSE: number = MILLISECOND;

/** An interrupt that comes no sooner than a given time after the last transfer. */
class PacedInterrupt {
  private readonly alarm: Alarm;
  private lastTransfer: number = 0;

  constructor(
    private readonly board: Board,
    private readonly line: InterruptLine,
  ) {
    this.alarm = board.alarm((): void => line.set(true));
  }

  transferred(): void {
    this.lastTransfer = this.board.cpu.cycles;
  }

  /** With a pause of Infinity, it does not come at all. */
  requestAfter(pause: number): void {
    const due = this.lastTransfer + pause;
    this.line.set(due <= this.board.cpu.cycles);
    this.alarm.set(due);
  }
}

/** Holds the lines' events, in the order in which they happened, until the program takes them. */
export class Scanner {
  /** How many events the lines have given it, and the most that it has held at once. */
  received: number = 0;
  mostHeld: number = 0;
  /** How often the program has set each level. */
  readonly orders: Record<LineLevel, number> = { on: 0, braked: 0, off: 0 };
  private readonly held: { readonly line: number; readonly event: number }[] = [];
  private readonly interrupt: PacedInterrupt;
  private level: LineLevel = 'off';

  constructor(
    board: Board,
    private readonly ignoresMargins: boolean,
  ) {
    this.interrupt = new PacedInterrupt(board, board.line('rst65'));
    board.attach(SCANNER.line, 2, {
      read: (port: number): number => (port === SCANNER.event ? this.take() : (this.held[0]?.line ?? 0xff)),
    });
    board.attach(SCANNER.level, 1, { write: (_: number, code: number): void => this.order(levelOf(code)) });
  }

  receive(line: number, event: number): void {
    this.received += 1;
    this.mostHeld = Math.max(this.mostHeld, this.held.push({ line, event }));
    this.request();
  }

  private take(): number {
    const event = this.held.shift()?.event ?? 0xff;
    this.interrupt.transferred();
    this.request();
    return event;
  }

  private order(level: LineLevel): void {
    this.orders[level] += 1;
    this.level = this.ignoresMargins ? 'on' : level;
    this.request();
  }

  private request(): void {
    this.interrupt.requestAfter(this.held.length > 0 ? SCANNER_PAUSE[this.level] : Infinity);
  }
}

/** Puts one tone at a time on a line, and interrupts when it is ready for another. */
export function attachToneSender(board: Board, play: (line: number, tone: Tone) => void): void {
  const interrupt = new PacedInterrupt(board, board.line('rst55'));
  let [line, enabled] = [0, false];
  board.attach(SENDER.line, 3, {
    write: (port: number, value: number): void => {
      if (port === SENDER.line) line = value;
      else if (port === SENDER.level) enabled = levelOf(value) !== 'off';
      else {
        interrupt.transferred();
        play(line, TONES[value] ?? 'unknown');
      }
      interrupt.requestAfter(enabled ? SENDER_PAUSE : Infinity);
    },
  });
}

function levelOf(code: number): LineLevel {
  return LINE_LEVELS[code] ?? 'off';
}
