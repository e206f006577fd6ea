// Shows what the program prints between the monitor's answers, each of which starts on a line of its own.

import { once } from 'node:events';
import type { Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { printable } from '../../../reports/text/plain.js';

const MAX_OUTPUT_KEPT: number = 2 ** 20;

export class Screen {
  /** The start of what the program printed. */
  output: string = '';
  private readonly pending: number[] = [];
  private readonly decoder: StringDecoder = new StringDecoder();
  private lineIsOpen: boolean = false;

  constructor(private readonly stream: Writable) {}

  /** Gets what the program prints. */
  put(byte: number): void {
    this.pending.push(byte);
  }

  async flush(): Promise<void> {
    const bytes = Buffer.from(this.pending.splice(0));
    if (this.output.length < MAX_OUTPUT_KEPT) this.output += bytes.toString('latin1');
    const text = printable(this.decoder.write(bytes).replaceAll('\r', ''));
    if (text === '') return;
    this.lineIsOpen = !text.endsWith('\n');
    if (!this.stream.write(text)) await once(this.stream, 'drain');
  }

  async endLine(): Promise<void> {
    await this.flush();
    if (this.lineIsOpen) this.stream.write('\n');
    this.lineIsOpen = false;
  }
}
