// Turns a round's spells into the fate of each frame.

import { type Bytes, type Fate, INTACT } from '../../../emulator/serbus/index.js';
import { crc16, decode, encode, HEADER_BYTES, KIND, MAX_LENGTH, STATIONS } from '../../../model/nice/frames.js';
import type { FaultBurst, Forgery } from './trial.js';

/** Errors in a frame's CRC that leave a remainder in only one byte of the check. */
const CRC_ERRORS = { crcHigh: 0x2314, crcLow: 0x9d71 } as const;

export class Weather {
  private next: number = 0;
  private struck: number = 0;

  /** NICE does not promise to withstand frames out of order once a board has restarted. */
  constructor(
    private readonly spells: readonly FaultBurst[],
    private readonly mayReorder: boolean,
  ) {}

  fateOf(frame: Bytes): Fate {
    const spell: FaultBurst | undefined = this.spells[this.next];
    if (spell === undefined || !strikes(spell, frame)) return INTACT;
    this.struck = (this.struck + 1) % spell.frames;
    if (this.struck === 0) this.next += 1;
    const { fate } = spell;
    if (fate.kind === 'forged') return { kind: 'preceded', by: forge(frame, fate.as) };
    return 'after' in fate && !this.mayReorder ? { ...fate, after: 0 } : fate;
  }
}

function strikes(spell: FaultBurst, frame: Bytes): boolean {
  return spell.strikes === 'all' || (spell.strikes === 'answers') === (decode(frame).kind === KIND.answer);
}

/** As like the real frame as can be, so that it would do harm if it were believed. */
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
      return sealed([...real.slice(0, HEADER_BYTES - 1), frame.text.length + 1, ...frame.text]);
    case 'tooShort':
      return sealed(real.slice(0, HEADER_BYTES - 1));
    default:
      return sealed(real.slice(0, -2), CRC_ERRORS[forgery]);
  }
}

function sealed(body: Bytes, error: number = 0): Bytes {
  const crc = crc16(body) ^ error;
  return [...body, crc >> 8, crc & 0xff];
}
