import { hexDigits } from '../toolchain/text/words.js';

export type FaultKind =
  | 'rom-write'
  | 'forbidden-write'
  | 'foreign-stack-write'
  | 'unwritten-read'
  | 'not-code'
  | 'stack-overflow'
  | 'stack-underflow'
  | 'false-annotation';

/** A broken guard. A refused write has not happened. */
export interface Fault {
  readonly kind: FaultKind;
  /** The instruction that did it; for the push of an interrupt, the one that was interrupted. */
  readonly pc: number;
  /** The byte that was read, written or fetched, or the value of SP. */
  readonly address: number;
  /** The one that is false, with its file and line. */
  readonly annotation?: string;
}

/** As Intel writes it: 0FFH, 8000H. */
export function hex(value: number, digits: number = 4): string {
  return `${hexDigits(value, digits)}H`.replace(/^[A-F]/, '0$&');
}

/** What the program did, to follow a subject: "wrote to EPROM at 0100H". */
export function describeFault({ kind, address, annotation }: Fault): string {
  const at = hex(address);
  const descriptions: Record<FaultKind, string> = {
    'rom-write': `wrote to EPROM at ${at}`,
    'forbidden-write': `wrote to protected memory at ${at}`,
    'foreign-stack-write': `wrote to another stack at ${at}`,
    'unwritten-read': `read ${at}, which was never written`,
    'not-code': `ran into ${at}, which is not code`,
    'stack-overflow': `overran its stack at ${at}`,
    'stack-underflow': `took SP above the top of its stack, to ${at}`,
    'false-annotation': `broke its annotation ${annotation}`,
  };
  return descriptions[kind];
}
