import { printable } from '../reports/text/plain.js';
import type { Terminal } from './terminal.js';

const REDRAW_MS: number = 200;
const FIRST_LINE_MS: number = 2000;
const LONGEST_SILENCE_MS: number = 60_000;
const ERASE_LINE: string = '\r\x1b[K';

/** On a terminal one line that is redrawn; elsewhere plain lines, ever further apart, so that logs stay short. */
export class ProgressLine {
  private readonly began: number = performance.now();
  private readonly live: boolean;
  private due: number;
  private drawn: boolean = false;

  constructor(private readonly stream: Terminal['stderr'] & { readonly columns?: number }) {
    this.live = stream.isTTY === true && process.env.TERM !== 'dumb';
    this.due = this.live ? REDRAW_MS : FIRST_LINE_MS;
  }

  /** Cheap to call often: the text is made only when it is due. */
  show(text: (seconds: number) => string): void {
    const elapsed = performance.now() - this.began;
    if (elapsed < this.due) return;
    this.due = elapsed + (this.live ? REDRAW_MS : Math.min(elapsed, LONGEST_SILENCE_MS));
    this.drawn = this.live;
    const line = text(elapsed / 1000);
    // A line that wraps could not be erased.
    this.stream.write(this.live ? ERASE_LINE + line.slice(0, (this.stream.columns || 80) - 1) : `${line}\n`);
  }

  /** A line that stays. */
  say(message: string): void {
    this.clear();
    this.stream.write(`${printable(message)}\n`);
  }

  clear(): void {
    if (this.drawn) this.stream.write(ERASE_LINE);
    this.drawn = false;
  }
}
