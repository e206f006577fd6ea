// The stack of files and macro expansions that lines are read from.

import { dirname, isAbsolute, join } from 'node:path';
import type { SourceLine } from '../linker/module.js';
import { cleanText } from '../text/decode.js';
import { SourceError } from '../text/errors.js';
import { missingFile, type SourceReader } from '../text/files.js';
import {
  MAX_CHARACTERS,
  MAX_INCLUDE_DEPTH,
  MAX_LINE_LENGTH,
  MAX_LINES,
  MAX_MACRO_DEPTH,
  Meter,
  RUNAWAY,
} from './limits.js';
import { type Bindings, substitute } from './macros.js';

export interface Line extends SourceLine {
  readonly text: string;
}

export interface Expansion {
  /** One for each time that the body is read. */
  readonly rounds: Iterator<Bindings>;
  /** How many IFs were open at the call. */
  readonly conditionals: number;
  bindings: Bindings;
}

interface Frame {
  readonly lines: readonly Line[];
  readonly calledFrom?: SourceLine;
  readonly expansion?: Expansion;
  next: number;
}

export class Input {
  /** Where the line last read stands. */
  source: SourceLine;
  private readonly frames: Frame[] = [];
  private readonly files: Map<string, readonly Line[] | undefined> = new Map();
  private readonly contents: Map<string, string> = new Map();
  private macroDepth: number = 0;
  private readonly linesRead: Meter = new Meter(MAX_LINES, 'lines');
  private readonly charactersRead: Meter = new Meter(MAX_CHARACTERS, 'characters');

  constructor(
    file: string,
    private readonly read: SourceReader,
    private readonly includeFolders: readonly string[],
  ) {
    const lines = this.load(file);
    if (lines === undefined) throw missingFile(file);
    this.frames.push({ lines, next: 0 });
    this.source = { file, line: 1 };
  }

  nextLine(): string | undefined {
    for (let frame = this.frames.at(-1); frame; frame = this.frames.at(-1)) {
      if (frame.next < frame.lines.length) return this.take(frame);
      if (!this.repeat(frame)) this.leave();
    }
    return undefined;
  }

  /** ISIS wrote a drive before a name and knew no case, so both are ignored in looking for a file. */
  include(written: string, near: readonly string[] = [dirname(this.source.file), ...this.includeFolders]): void {
    if (this.frames.length - this.macroDepth > MAX_INCLUDE_DEPTH) {
      throw new SourceError(`includes are nested deeper than the limit of ${MAX_INCLUDE_DEPTH}`, RUNAWAY);
    }
    const name = written.replace(/^:F\d:/i, '').replaceAll('\\', '/');
    const folders = isAbsolute(name) ? [''] : near;
    for (const folder of folders) {
      for (const spelling of [name, name.toLowerCase(), name.toUpperCase()]) {
        const lines = this.load(join(folder, spelling));
        if (lines === undefined) continue;
        this.frames.push({ lines, calledFrom: this.source.calledFrom, next: 0 });
        return;
      }
    }
    throw new SourceError(`cannot find ${name} to include`, 'Put it beside this file, or name its folder with -I.');
  }

  expand(body: readonly Line[], rounds: Iterable<Bindings>, conditionals: number): void {
    if (++this.macroDepth > MAX_MACRO_DEPTH) {
      throw new SourceError(`macros are nested deeper than the limit of ${MAX_MACRO_DEPTH}`, RUNAWAY);
    }
    const expansion: Expansion = { rounds: rounds[Symbol.iterator](), conditionals, bindings: new Map() };
    this.frames.push({ lines: body, calledFrom: this.source, expansion, next: body.length });
  }

  /** The expansion that `directive` stands in. */
  expansion(directive: string): Expansion {
    const expansion = this.frames.at(-1)?.expansion;
    if (expansion) return expansion;
    throw new SourceError(`${directive} is outside a macro`, 'Use it between MACRO, REPT, IRP or IRPC and ENDM.');
  }

  leave(): void {
    if (this.frames.pop()?.expansion) this.macroDepth--;
  }

  /** The lines of the open files that are still to come. */
  *unread(): Iterable<Line> {
    for (const { lines, next, expansion } of this.frames.toReversed()) if (!expansion) yield* lines.slice(next);
  }

  /** The text of each file that was read, the source first. */
  texts(): Record<string, string> {
    return Object.fromEntries(this.contents);
  }

  close(): void {
    this.frames.length = 0;
  }

  private take(frame: Frame): string {
    const { text, file, line } = frame.lines[frame.next++];
    this.source = frame.calledFrom ? { file, line, calledFrom: frame.calledFrom } : { file, line };
    const expanded = frame.expansion ? substitute(text, frame.expansion.bindings, MAX_LINE_LENGTH) : text;
    if (expanded.length > MAX_LINE_LENGTH) {
      throw new SourceError(`the line is longer than the limit of ${MAX_LINE_LENGTH} characters`, 'Split it.');
    }
    this.linesRead.add(1);
    this.charactersRead.add(Math.max(text.length, expanded.length));
    return expanded;
  }

  private repeat(frame: Frame): boolean {
    const round = frame.expansion?.rounds.next();
    if (!frame.expansion || !round || round.done) return false;
    // An empty body counts too, as repeating it takes time.
    this.linesRead.add(1);
    frame.expansion.bindings = round.value;
    frame.next = 0;
    return true;
  }

  private load(file: string): readonly Line[] | undefined {
    if (!this.files.has(file)) {
      const content = this.read(file);
      if (content !== undefined) this.contents.set(file, content);
      const texts = content === undefined ? undefined : cleanText(content).split('\n', MAX_LINES + 1);
      const lines = texts?.map((text, index) => ({ text, file, line: index + 1 }));
      this.files.set(file, lines);
    }
    return this.files.get(file);
  }
}
