// Where `run --trace` goes. A trace has no bound, so it is written as it comes, and a file gets its name at the end.

import { once } from 'node:events';
import { appendFileSync, renameSync, rmSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { InputError } from '../model/vocabulary/index.js';
import { requireReplaceable } from '../properties/harness/formats/writable.js';
import { writeFile } from '../properties/harness/formats/write.js';
import { printable } from '../reports/text/plain.js';

const REMEDY: string = 'Give --trace another file, or fewer --ticks.';

export class TraceOutput {
  private lines: string[] = [];
  private begun: boolean = false;

  /** `file` is true for the stream. */
  constructor(
    private readonly file: string | true,
    inputs: readonly string[],
    private readonly stream: Writable,
  ) {
    if (file !== true) requireReplaceable(file, inputs, REMEDY);
  }

  readonly add = (line: string): void => void this.lines.push(`${line}\n`);

  async flush(signal: AbortSignal): Promise<void> {
    const text = printable(this.lines.join(''));
    this.lines = [];
    if (this.file !== true) this.onPart((part: string): void => (this.begun ? appendFileSync : writeFile)(part, text));
    else if (!this.stream.write(text)) await once(this.stream, 'drain', { signal }).catch((): void => {});
    this.begun = true;
  }

  finish(): void {
    const { file } = this;
    if (file !== true && this.begun) this.onPart((part: string): void => renameSync(part, file));
  }

  private onPart(action: (part: string) => void): void {
    const part = `${this.file}.${process.pid}.part`;
    try {
      action(part);
    } catch (error) {
      rmSync(part, { force: true });
      const { code, message } = error as NodeJS.ErrnoException;
      throw new InputError(`cannot be written (${code ?? message})`, REMEDY, { file: String(this.file) });
    }
  }
}
