// A trial: who sends what, and what the bus does to it. The same trial runs on the machines alone and on boards.

import type { Fate } from '../../../emulator/serbus/index.js';
import type { Delay } from '../../../impl/nice/rig/firmware.js';

/** `times` calls of NI$SEND that a task is to make. */
export interface Send {
  /** Indexes into the trial's stations, which wrap. */
  readonly from: number;
  readonly to: number | 'absent' | 'illegal';
  /** Which of the board's sending tasks. */
  readonly task: number;
  readonly mailbox: number;
  readonly length: number;
  readonly times: number;
  readonly before: Delay;
}

/** A frame that is wrong in one way only. */
export const FORGERIES = [
  'unknownKind',
  'unknownStation',
  'tooLong',
  'wrongLength',
  'tooShort',
  'crcHigh',
  'crcLow',
] as const;
export type Forgery = (typeof FORGERIES)[number];

/** A fault that hits the next `frames` frames of one kind. Other kinds pass unharmed. */
export interface FaultBurst {
  readonly fate: Fate | { readonly kind: 'forged'; readonly as: Forgery };
  readonly frames: number;
  readonly strikes: 'all' | 'answers' | 'requests';
}

/** Its sends are carried out side by side, and it ends when all has come to rest. */
export interface Round {
  /** A board that is switched off and on first. */
  readonly restart: number | null;
  readonly sends: readonly Send[];
  readonly faults: readonly FaultBurst[];
  /** How long readers keep the segments that they get, in turn. */
  readonly holds: readonly Delay[];
}

export interface Trial {
  readonly stations: readonly number[];
  readonly rounds: readonly Round[];
  /** For the machines alone: picks among the things that could happen next. Boards go by their clocks. */
  readonly schedule: readonly number[];
}

export const AT_ONCE: Delay = { ticks: 0, turns: 0 };

export function send(fields: Partial<Send> = {}): Send {
  return { from: 0, to: 1, task: 0, mailbox: 0, length: 2, times: 1, before: AT_ONCE, ...fields };
}

export function round(sends: readonly Send[], fields: Partial<Round> = {}): Round {
  return { restart: null, sends, faults: [], holds: [], ...fields };
}

export function trialOf(...rounds: readonly Round[]): Trial {
  return { stations: [0, 1], rounds, schedule: [] };
}
