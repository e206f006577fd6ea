// One adapter process: the lines written to it, the lines read from it, and how it ended.

import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import type { Socket } from 'node:net';
import { constants } from 'node:os';
import { stripVTControlCharacters } from 'node:util';
import type { Problem } from './answer.js';
import { killTree, spawnTree } from './process-tree.js';
import { afterListening } from './timeout.js';

const STDERR_CHARACTERS: number = 4000;
const STDERR_LINES: number = 20;
const MAX_UNSENT_BYTES: number = 1 << 20;
/** For a process that is known to be on its way out. */
const EXIT_GRACE_MS: number = 1000;
/** The shell reports death by signal N as this plus N. */
const SIGNAL_STATUS: number = 128;

export class Connection {
  private readonly child: ChildProcessWithoutNullStreams;
  private lines: string[] = [];
  private partialLine: string = '';
  private stderrTail: string = '';
  private ending: string | undefined;
  private wake: () => void = (): void => {};

  constructor(command: string) {
    const child = spawnTree(command);
    this.child = child;
    child.on('error', (error: Error): void => this.ended(`could not be run (${error.message})`));
    child.on('exit', (status: number | null, signal: string | null): void => this.ended(describeExit(status, signal)));
    child.stdout.setEncoding('utf8').on('readable', (): void => this.wake());
    child.stderr.setEncoding('utf8').on('data', (text: string): void => {
      this.stderrTail = (this.stderrTail + text).slice(-STDERR_CHARACTERS);
    });
    // An adapter that nobody closed must not keep Node alive; while we wait for one, a timer does that.
    child.unref();
    for (const pipe of child.stdio as unknown[] as Socket[]) {
      // A broken pipe means that the process is gone, which its exit reports better.
      pipe.on('error', (): void => {}).on('close', (): void => this.wake());
      pipe.unref();
    }
  }

  get congested(): boolean {
    return this.child.stdin.writableLength > MAX_UNSENT_BYTES;
  }

  /** It has ended, and not with status 0. */
  get endedBadly(): boolean {
    return this.ending !== undefined && this.ending !== describeExit(0, null);
  }

  send(line: string): void {
    this.child.stdin.write(`${line}\n`);
  }

  endInput(): void {
    this.child.stdin.end();
  }

  /** The next line that is not blank, or why there is none. */
  async receive(allowanceMs: number, maxLength: number): Promise<string | Problem> {
    const settled = (): boolean => this.hasLine(maxLength) || this.partialLine.length > maxLength || this.finished;
    await this.until(settled, allowanceMs);
    const line = this.lines.shift();
    if (line !== undefined) return line;
    if (this.partialLine.length > maxLength) {
      return { kind: 'garbage', reason: `wrote more than ${maxLength} characters without ending the line` };
    }
    if (this.ending) return { kind: 'crash', reason: `${this.ending} before it answered` };
    const unfinished = this.partialLine === '' ? '' : ' (it began a line, but wrote no newline)';
    return { kind: 'hang', reason: `gave no answer within ${(allowanceMs / 1000).toFixed(1)} s${unfinished}` };
  }

  /** How the process ended, if it does so by itself in the given time. */
  async exit(withinMs: number = EXIT_GRACE_MS): Promise<string | undefined> {
    // What it prints on its way out must not fill the pipe and hold it up.
    const hasEnded = (): boolean => {
      while (this.child.stdout.read() !== null);
      return this.ending !== undefined;
    };
    await this.until(hasEnded, withinMs);
    return this.ending;
  }

  abort(): void {
    killTree(this.child);
  }

  /** Kills the process and all that it started, and gives the end of its standard error. */
  async kill(): Promise<string> {
    this.abort();
    await this.until((): boolean => this.ending !== undefined && this.child.stderr.closed, EXIT_GRACE_MS);
    this.child.kill('SIGKILL');
    for (const pipe of this.child.stdio) pipe?.destroy();
    const text = stripVTControlCharacters(this.stderrTail).replace(/[^\P{Cc}\n\t]/gu, '');
    return text.trimEnd().split('\n').slice(-STDERR_LINES).join('\n');
  }

  private get finished(): boolean {
    return this.ending !== undefined && this.child.stdout.closed;
  }

  private ended(how: string): void {
    this.ending ??= how;
    // What it left behind may hold its output open.
    this.abort();
    this.wake();
  }

  /** Reads no more than it must, so that an adapter that floods us is held back by the pipe. */
  private hasLine(maxLength: number): boolean {
    while (this.lines.length === 0 && this.partialLine.length <= maxLength) {
      const text: string | null = this.child.stdout.read() ?? (this.finished && this.partialLine ? '\n' : null);
      if (text === null) break;
      const pieces = text.split('\n');
      pieces[0] = this.partialLine + pieces[0];
      this.partialLine = pieces.pop() ?? '';
      this.lines = pieces.map((piece: string): string => piece.trim()).filter(Boolean);
    }
    return this.lines.length > 0;
  }

  private async until(condition: () => boolean, withinMs: number): Promise<void> {
    if (condition()) return;
    await new Promise<void>((resolve: () => void): void => {
      const cancel = afterListening(withinMs, resolve);
      this.wake = (): void => {
        if (!condition()) return;
        cancel();
        resolve();
      };
    });
    this.wake = (): void => {};
  }
}

function describeExit(status: number | null, signal: string | null): string {
  const isCause = ([, number]: [string, number]): boolean => number + SIGNAL_STATUS === status;
  const name = signal ?? Object.entries(constants.signals).find(isCause)?.[0];
  return name ? `was killed by ${name}` : `exited with status ${status}`;
}
