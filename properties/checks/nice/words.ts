// Frames, messages and effects in words.

import { hex } from '../../../emulator/cpu/index.js';
import type { MailboxMessage, NiceEffect } from '../../../model/nice/events.js';
import { type Bytes, decode, isWhole, KIND, outcomeOf } from '../../../model/nice/frames.js';

const MOST_BYTES_SHOWN = 12;

export function hexBytes(bytes: Bytes): string {
  const shown = bytes.slice(0, MOST_BYTES_SHOWN).map((byte: number): string => hex(byte, 2));
  return `[${shown.join(' ')}${bytes.length > shown.length ? ` ... ${bytes.length} bytes` : ''}]`;
}

export function describeMessage({ to, mailbox, text }: MailboxMessage): string {
  return `${hexBytes(text)} to mailbox ${mailbox} of station ${to}`;
}

export function describeFrame(bytes: Bytes): string {
  if (!isWhole(bytes)) return `the damaged frame ${hexBytes(bytes)}`;
  const { to, from, kind, number, expected, code, text } = decode(bytes);
  const route = `${from} -> ${to}`;
  if (kind === KIND.probe) return `${route} probe ${number}`;
  if (kind === KIND.answer) return `${route} answer ${number}: ${outcomeOf(code) ?? code}, next ${expected}`;
  return `${route} message ${number} for mailbox ${code}: ${hexBytes(text)}`;
}

export function describeEffect(effect: NiceEffect): string {
  switch (effect.type) {
    case 'transmit':
      return `transmits ${describeFrame(effect.bytes)}`;
    case 'await':
      return `waits ${effect.ticks} ticks for an answer`;
    case 'recycle':
      return "gives an answer's segment back";
    case 'report':
      return `returns ${outcomeOf(effect.status) ?? effect.status}`;
    case 'take':
      return `takes a segment from the ${effect.from}`;
    case 'passOn':
      return `passes on the answer ${hexBytes(effect.header)}`;
    case 'deliver':
      return `delivers ${hexBytes(effect.text)} from ${effect.origin} to mailbox ${effect.mailbox}`;
  }
}
