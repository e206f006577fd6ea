// NICE's frames, as values and as bytes. The paper gives no format, so this one is ours.

import { STATUSES, type Status } from '../vocabulary/index.js';

export type Bytes = readonly number[];

export const STATIONS: number = 16;
export const MAX_LENGTH: number = 64;
export const HEADER_BYTES: number = 7;

export const KIND = { message: 0, probe: 1, answer: 2 } as const;

export interface Frame {
  readonly to: number;
  readonly from: number;
  readonly kind: number;
  readonly number: number;
  /** In an answer: the number that the next frame is to have. */
  readonly expected: number;
  /** In a message, the mailbox. In an answer, the verdict. */
  readonly code: number;
  readonly text: Bytes;
}

/** Each outcome of a send has the code of the nucleus's status that is nearest in meaning. */
const OUTCOMES = {
  delivered: 'ok',
  unanswered: 'timeout',
  noSegment: 'unavailable',
  restarted: 'reset',
  outOfRange: 'range',
  unreachable: 'state',
  noMailbox: 'denied',
} as const satisfies Record<string, Status>;

export type Outcome = keyof typeof OUTCOMES;

export const OUTCOME_NAMES: readonly Outcome[] = Object.keys(OUTCOMES) as Outcome[];

export function codeOf(outcome: Outcome): number {
  return STATUSES.indexOf(OUTCOMES[outcome]);
}

export function outcomeOf(code: number): Outcome | undefined {
  return OUTCOME_NAMES.find((outcome: Outcome): boolean => codeOf(outcome) === code);
}

export function headerOf({ to, from, kind, number, expected, code, text }: Frame): Bytes {
  return [to, from, kind, number, expected, code, text.length];
}

export function encode(frame: Frame): Bytes {
  const body = [...headerOf(frame), ...frame.text];
  const crc = crc16(body);
  return [...body, crc >> 8, crc & 0xff];
}

/** Reads the fields, whether or not they make sense. */
export function decode(bytes: Bytes): Frame {
  const [to, from, kind, number, expected, code] = bytes;
  return { to, from, kind, number, expected, code, text: bytes.slice(HEADER_BYTES, -2) };
}

export function isWhole(bytes: Bytes): boolean {
  const length = bytes[HEADER_BYTES - 1];
  return length <= MAX_LENGTH && bytes.length === HEADER_BYTES + length + 2 && crc16(bytes) === 0;
}

/** x^16 + x^12 + x^5 + 1, from 0FFFFH, highest bit first. */
export function crc16(bytes: Bytes): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? ((crc << 1) ^ 0x1021) & 0xffff : crc << 1;
  }
  return crc;
}
