// Turns a round's bursts of faults into the fate of each frame.

import { type Bytes, type Fate, INTACT } from '../../../emulator/serbus/index.js';
import { crc16, decode, encode, HEADER_BYTES, KIND, MAX_LENGTH, STATIONS } from '../../../model/nice/frames.js';
import type { FaultBurst, Forgery } from './trial.js';

/** Errors in a frame's CRC that leave a remainder in only one byte of the check. */
const CRC_ERRORS = { crcHigh: 0x2314, crcLow: 0x9d71 } as const;

export class BusFaults {
  private next: number = 0;
  private struck: number = 0;

  /** NICE need not withstand frames out of order once a board has restarted. */
  constructor(
    private readonly bursts: readonly FaultBurst[],
    private readonly mayReorder: boolean,
  ) {}

  fateOf(frame: Bytes): Fate {
    const burst: FaultBurst | undefined = this.bursts[this.next];
    if (burst === undefined || !strikes(burst, frame)) return INTACT;
    this.struck = (this.struck + 1) % burst.frames;
    if (this.struck === 0) this.next += 1;
    const { fate } = burst;
    if (fate.kind === 'forged') return { kind: 'preceded', by: forge(frame, fate.as) };
    return 'after' in fate && !this.mayReorder ? { ...fate, after: 0 } : fate;
  }
}

function strikes(burst: FaultBurst, frame: Bytes): boolean {
  return burst.strikes === 'all' || (burst.strikes === 'answers') === (decode(frame).kind === KIND.answer);
}

/** As close to the real frame as possible, so that it would do harm if it were believed. */
function forge(real: Bytes, forgery: Forgery): Bytes {
  const frame = decode(real);
  switch (forgery) {
    case 'unknownKind':
      return encode({ ...frame, kind: KIND.answer + 1, text: [] });
    case 'unknownStation':
      return encode({ ...frame, from: STATIONS });
    case 'tooLong':
      return encode({ ...frame, text: new Array(MAX_LENGTH + 1).fill(0) });
    case 'wrongLength':
      return withCrc([...real.slice(0, HEADER_BYTES - 1), frame.text.length + 1, ...frame.text]);
    case 'tooShort':
      return withCrc(real.slice(0, HEADER_BYTES - 1));
    default:
      return withCrc(real.slice(0, -2), CRC_ERRORS[forgery]);
  }
}

function withCrc(body: Bytes, error: number = 0): Bytes {
  const crc = crc16(body) ^ error;
  return [...body, crc >> 8, crc & 0xff];
}
