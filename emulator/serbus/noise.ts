// What can happen to a frame on its way.

import type { Bytes } from './controller.js';

export type Fate =
  | { readonly kind: 'intact' }
  | { readonly kind: 'lost' }
  /** The bits of the 16-bit `pattern` are flipped, the highest at bit `at` of the frame, which wraps. */
  | { readonly kind: 'corrupted'; readonly at: number; readonly pattern: number }
  /** Only the start arrives: `keep` bytes, modulo its length. */
  | { readonly kind: 'cut'; readonly keep: number }
  /** It arrives, and so do `copies` more once `after` other frames have been sent. */
  | { readonly kind: 'repeated'; readonly copies: number; readonly after: number }
  /** It arrives only once `after` other frames have been sent. */
  | { readonly kind: 'late'; readonly after: number }
  /** It arrives just behind a frame that no station sent. */
  | { readonly kind: 'preceded'; readonly by: Bytes };

export const INTACT: Fate = { kind: 'intact' };

/** Turns the frames that are sent into those that arrive. */
export class Noise {
  private delayed: { readonly frames: readonly Bytes[]; readonly due: number }[] = [];
  private sent: number = 0;

  /** What arrives, in order, when this frame is sent. */
  pass(frame: Bytes, fate: Fate): Bytes[] {
    this.sent += 1;
    if ('after' in fate) {
      const frames = new Array('copies' in fate ? fate.copies : 1).fill(frame);
      this.delayed.push({ frames, due: this.sent + fate.after });
    }
    const due = this.delayed.filter((entry) => entry.due <= this.sent);
    this.delayed = this.delayed.filter((entry) => entry.due > this.sent);
    return [...arrivals(frame, fate), ...due.flatMap(({ frames }) => frames)];
  }

  /** Drops the late and repeated frames that have not yet arrived. */
  dropDelayed(): void {
    this.delayed = [];
  }
}

function arrivals(frame: Bytes, fate: Fate): Bytes[] {
  switch (fate.kind) {
    case 'lost':
    case 'late':
      return [];
    case 'corrupted':
      return [flipped(frame, fate.at % (8 * frame.length), fate.pattern)];
    case 'cut':
      return [frame.slice(0, fate.keep % frame.length)];
    case 'preceded':
      return [fate.by, frame];
    default:
      return [frame];
  }
}

function flipped(frame: Bytes, firstBit: number, pattern: number): Bytes {
  const burst = pattern << (8 - (firstBit & 7));
  return frame.map((byte: number, index: number): number => {
    const place = index - (firstBit >> 3);
    return place >= 0 && place < 3 ? byte ^ ((burst >> (16 - 8 * place)) & 0xff) : byte;
  });
}
