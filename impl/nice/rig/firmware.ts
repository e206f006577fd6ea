// The image that NICE is checked in, and the host's side of its port.

import { fileURLToPath } from 'node:url';
import type { BuiltImage } from '../../nucleus/build/description.js';
import { buildWithNice, type NiceSources } from '../build.js';

export const HOST_PORT: number = 0x40;
export const SENDERS: readonly string[] = ['SENDER0', 'SENDER1', 'SENDER2'];
/** In the order of NI$MAILBOXES. */
export const INBOXES: readonly string[] = ['INBOX0', 'INBOX1'];
export const POOL_SEGMENTS: number = 2;

export interface Delay {
  /** How long a task sleeps, and then how long it keeps the CPU, in turns of about 240 T-states. */
  readonly ticks: number;
  readonly turns: number;
}

export function buildFirmware(sources: NiceSources): BuiltImage {
  const own = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
  return buildWithNice({ system: { file: own('system.asm') }, files: [own('agents.asm')] }, sources);
}

/** What a reader reads from the port for each message, and a sender ahead of each send. */
export function delayBytes({ ticks, turns }: Delay): number[] {
  return [ticks, turns];
}

export const NO_SEND: number = 0;

/** Of a text that is too long, only the length goes into the segment. */
export function sendBytes(station: number, mailbox: number, text: readonly number[], room: number): number[] {
  const contents = [text.length, ...text.slice(0, room)];
  return [contents.length, ...contents, station, mailbox];
}
