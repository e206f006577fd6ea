// Random environments for the nucleus. Each key is drawn by itself, so that any two can meet, and addresses are mostly
// at or just before the start of a page.
//
// The EPROM is divided so that no two parts overlap, whatever the nucleus and the system:
//
//   0000H  the code                2000H  the scheduler table      3000H  Wboot's tables
//   5D00H  the routines            5F00H  the code if it is moved high, or else the table

import { RAM_START } from '../../../emulator/board/layout.js';
import { BYTE_MAX, type Environment, MAX_CODE_OFFSET, type System } from '../../../model/vocabulary/index.js';
import { KINDS, namesOf } from '../../../model/vocabulary/names.js';
import type { Random } from './random.js';

const PAGE: number = 0x100;
const ZONES = { table: 0x2000, config: 0x3100, routines: 0x5d00, high: MAX_CODE_OFFSET - BYTE_MAX } as const;
/** The tables of a larger system need the EPROM as it usually is. */
const MOST_OBJECTS: number = 600;
/** A table of this many rows has no room to move in its own zone. */
const LONG_TABLE: number = 3000;
/** About what Wboot's tables take for each object. */
const RECORD_BYTES: number = 12;
/** How often a run has the rig's usual environment, in which each object lies across a page boundary. */
const USUAL_CHANCE: number = 0.25;
const WORDS: readonly number[] = [0, 0, 1, 0x00ff, 0x0100, 0x8000, 0xff00, 0xffff, 0xffff];

/** Undefined for the usual one. */
export function drawEnvironment(random: Random, system: System): Environment | undefined {
  if (random.chance(USUAL_CHANCE)) return undefined;
  const objects = KINDS.reduce((sum: number, kind) => sum + namesOf(system, kind).length, 0);
  return {
    ...(objects <= MOST_OBJECTS && drawEprom(random, system, objects)),
    ...drawRam(random),
    ...drawRoutines(random),
  };
}

/** A low byte with which the first `length` bytes begin a page, end one or cross into the next; or any other. */
function lowByte(random: Random, length: number): number {
  if (random.chance(0.25)) return 0;
  return random.chance(0.8) ? PAGE - random.between(1, Math.min(length, BYTE_MAX)) : random.between(0, BYTE_MAX);
}

function drawEprom(random: Random, { table }: System, objects: number): Environment {
  const high = table.length < LONG_TABLE && random.chance(0.15);
  const inZone = (start: number, length: number): number =>
    start + PAGE * random.between(0, 1) + lowByte(random, length);
  const recordBytes = RECORD_BYTES * (objects + 1);
  const tableBytes = table.length + 1;
  const tableAt = (): number => {
    if (high) return inZone(ZONES.table, tableBytes);
    return random.chance(0.1) ? RAM_START - tableBytes : inZone(ZONES.high, tableBytes);
  };
  return {
    ...((high || random.chance(0.6)) && { codeOffset: (high ? ZONES.high : 0) + random.between(0, BYTE_MAX) }),
    ...(random.chance(0.6) && { tableAt: tableAt() }),
    // A page may end in the settings, or in any record.
    ...(random.chance(0.7) && {
      configAt: inZone(ZONES.config, random.pick([8, recordBytes, recordBytes, recordBytes])),
    }),
    // The routines are five bytes apart.
    ...(random.chance(0.4) && {
      routinesAt: ZONES.routines + PAGE - 5 * random.between(0, 3) - random.pick([0, 0, 0, 1]),
    }),
    ...(random.chance(0.1) && { parameters: random.pick([5, 6, 9, 17, 127, 128, 129, 130, BYTE_MAX]) }),
    ...(random.chance(0.3) && {
      period: random.pick([0, 64, 255, 256, 640, 0x8000, 0xffff, random.between(64, 0xffff)]),
    }),
  };
}

function drawRam(random: Random): Environment {
  return {
    ...(random.chance(0.5) && { ramEnd: random.pick(['bottom', 'top'] as const) }),
    ...(random.chance(0.6) && { ramFirst: random.pick(KINDS) }),
    ...(random.chance(0.4) && { pageOffset: lowByte(random, random.pick([5, 15, 22])) }),
  };
}

function drawRoutines(random: Random): Environment {
  const vectors = random.weighted<Environment>([
    [3, {}],
    [3, { bothVectors: true }],
    [1, { vector: random.pick(['rst55', 'rst65'] as const) }],
    [3, { vector: random.pick(['rst55', 'rst65'] as const), togglesMask: true }],
  ]);
  return {
    ...vectors,
    ...(random.chance(0.15) && { silentInterrupts: true }),
    ...(random.chance(0.25) && { fillsStack: true }),
    ...(random.chance(0.7) && { registers: drawRegisters(random) }),
  };
}

function drawRegisters(random: Random): Environment['registers'] {
  if (random.chance(0.1)) return {};
  const draw = (): number => (random.chance(0.5) ? random.pick(WORDS) : random.between(0, 0xffff));
  return { psw: draw(), bc: draw(), de: draw(), hl: draw() };
}
