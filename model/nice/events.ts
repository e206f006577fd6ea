// What happens to a station, and what it does in return.

import type { Bytes } from './frames.js';

export interface MailboxMessage {
  readonly to: number;
  readonly mailbox: number;
  readonly text: Bytes;
}

export type NiceEvent =
  /** A task has called NI$SEND, and its turn has come. */
  | { readonly type: 'send'; readonly message: MailboxMessage }
  /** The sending task's wait has ended, with the header of an answer or with none. */
  | { readonly type: 'answer'; readonly header: Bytes }
  | { readonly type: 'timeout' }
  /** The receiver has taken the oldest frame from the ring. */
  | { readonly type: 'frame'; readonly bytes: Bytes }
  /** What came of the receiver's `take`. */
  | { readonly type: 'segment' }
  | { readonly type: 'noSegment' };

export type NiceEffect =
  | { readonly type: 'transmit'; readonly bytes: Bytes }
  | { readonly type: 'await'; readonly ticks: number }
  /** Gives an answer's segment back to the spares. */
  | { readonly type: 'recycle' }
  | { readonly type: 'report'; readonly status: number }
  | { readonly type: 'take'; readonly from: 'pool' | 'spares' }
  /** These two hand on the segment that was taken. */
  | { readonly type: 'passOn'; readonly header: Bytes }
  | { readonly type: 'deliver'; readonly mailbox: number; readonly origin: number; readonly text: Bytes };
