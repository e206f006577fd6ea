// Drives a run with its service line on a pair of streams, at full speed or in real time.

import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { CPU_HZ } from '../../../emulator/board/index.js';
import type { Run } from './run.js';

export interface LineOptions {
  readonly input: Readable & { readonly isTTY?: boolean };
  readonly output: Writable;
  /** Also gets all that goes to `output`. */
  readonly onOutput: (bytes: Buffer) => void;
  /** Infinity for no limit. */
  readonly ticks: number;
  readonly realTime: boolean;
  readonly signal: AbortSignal;
  /** Called between two slices of the run, which ends if it gives false. */
  readonly between?: () => Promise<boolean>;
  /** Keeps the slices short, as a trace of each is held in memory. */
  readonly traced?: boolean;
}

/** How much of the board's time passes between two looks at the streams. */
const SLICE = { realTime: CPU_HZ / 200, fullSpeed: CPU_HZ / 2 } as const;
/** Input is read ahead of the program by about this many bytes. */
const READ_AHEAD: number = 1 << 16;
/** At full speed, a short run would be over before piped input had come. A pipe that stays open delays it this long. */
const INPUT_GRACE_MS: number = 250;

export async function runOnStreams(run: Run, options: LineOptions): Promise<void> {
  const { input, ticks, realTime, signal } = options;
  const { serial } = run.board;
  const sent: number[] = [];
  serial.onTransmit = (byte: number): void => void sent.push(byte);
  const receive = (chunk: Buffer): void => {
    serial.send(chunk);
    if (serial.unread > READ_AHEAD) input.pause();
  };
  // Input that fails has ended, as far as the program can tell.
  input.on('data', receive).on('error', (): void => {});
  try {
    if (!realTime && !input.isTTY) await ended(input, INPUT_GRACE_MS);
    const start = performance.now();
    for (let more = true; more && !signal.aborted; ) {
      more = run.runTicks(ticks, run.cpu.cycles + (realTime || options.traced ? SLICE.realTime : SLICE.fullSpeed));
      if (sent.length > 0) await pass(Buffer.from(sent.splice(0)), options);
      if ((await options.between?.()) === false) more = false;
      if (serial.unread <= READ_AHEAD) input.resume();
      const early = realTime ? start + (run.cpu.cycles / CPU_HZ) * 1000 - performance.now() : 0;
      await (early > 0 ? setTimeout(early) : setImmediate());
    }
  } finally {
    input.off('data', receive).destroy();
  }
}

async function ended(input: Readable, withinMs: number): Promise<void> {
  const timeout = new AbortController();
  const timer = globalThis.setTimeout((): void => timeout.abort(), withinMs);
  await once(input, 'end', { signal: timeout.signal }).catch((): void => {});
  clearTimeout(timer);
}

async function pass(bytes: Buffer, { output, onOutput, signal }: LineOptions): Promise<void> {
  onOutput(bytes);
  if (!output.write(bytes)) await once(output, 'drain', { signal }).catch((): void => {});
}
