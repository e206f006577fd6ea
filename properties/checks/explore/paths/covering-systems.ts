// For each machine, the smallest systems and sets of steps that between them take every one of its transitions.

import type { MachineName } from '../../../../model/machines/index.js';
import type { CallName, Step, System } from '../../../../model/vocabulary/index.js';
import { type Alphabet, type Sketch, smallSystem, stepsOf } from '../small-system.js';

export interface CoveringSystem {
  readonly machine: MachineName;
  readonly system: System;
  readonly steps: readonly Step[];
  /** The longest path that is followed. */
  readonly depth: number;
}

function cover(
  machine: MachineName,
  depth: number,
  sketch: Sketch,
  alphabet: Alphabet,
  ...more: Step[]
): CoveringSystem {
  const system = smallSystem(sketch);
  return { machine, system, steps: [...stepsOf(system, alphabet), ...more], depth };
}

const BUFFER_CALLS: readonly CallName[] = ['IT$CNIW', 'IT$ENAB', 'IT$DISA', 'IT$TSIW', 'IT$ACKN', 'IT$SIGN'];

function buffer(depth: number, size: number, low: number, high: number, filled: number): CoveringSystem {
  return cover('exchange', depth, { tasks: [0], exchanges: [{ size, low, high, filled }] }, { calls: BUFFER_CALLS });
}

export const COVERING_SYSTEMS: readonly CoveringSystem[] = [
  cover('scheduler', 4, { tasks: [0, 1], table: [0, 1] }, { calls: ['TS$SUSP', 'TS$RESM', 'TS$DLAY'], ticks: [1] }),
  cover('scheduler', 1, { tasks: [1] }, { calls: [] }),
  cover('scheduler', 1, { tasks: [0], table: [1] }, { calls: [] }),
  cover(
    'scheduler',
    3,
    { tasks: [0, 0], exchanges: [{ size: 1, low: 1, high: 1, filled: 0 }] },
    { calls: ['IT$CNIW', 'IT$TSIW', 'IT$SIGN'] },
  ),
  cover(
    'clock',
    2,
    { tasks: [0] },
    { calls: ['TS$DLAY', 'TS$WAIT'], ticks: [0, 1], until: [0, 1, 32768] },
    { op: 'tick', times: 2 },
  ),
  cover(
    'task',
    2,
    { tasks: [1, 1], priorities: 3, maxPriority: 1 },
    { calls: ['TS$TOKEN', 'TS$GPRI', 'TS$SPRI', 'TS$SUSP', 'TS$RESM'], priority: [0, 1, 2, 3] },
  ),
  cover(
    'task',
    3,
    { tasks: [0, 0], counts: [0] },
    {
      calls: ['SF$RCIW', 'SF$RCAW', 'SF$RCRW', 'SF$RCNW', 'SF$SEND', 'TS$DLAY', 'TS$SUSP'],
      units: [1],
      ticks: [0, 1],
      until: [1],
    },
  ),
  cover(
    'semaphore',
    3,
    { tasks: [0, 0], counts: [1] },
    { calls: ['SF$RCRW', 'SF$SEND', 'SF$INIT'], units: [0, 1, 2, 65535], ticks: [1], count: [0] },
  ),
  cover('mailbox', 3, { tasks: [0, 0, 0], segments: 1, mailboxes: [0] }, { calls: ['MB$SEND', 'MB$RCRW'], ticks: [1] }),
  cover('mailbox', 2, { tasks: [0], segments: 2, mailboxes: [2] }, { calls: ['MB$RCIW'] }),
  cover('segment', 2, { tasks: [0], segments: 2, mailboxes: [1] }, { calls: ['MB$SEND', 'MB$RCIW'] }),
  cover(
    'exchange',
    4,
    { tasks: [0, 0], exchanges: [{ size: 1, low: 1, high: 1, filled: 1 }] },
    { calls: [...BUFFER_CALLS, 'IT$CNRW', 'IT$DCON'], ticks: [1] },
  ),
  buffer(4, 1, 1, 1, 0),
  buffer(4, 3, 1, 1, 1),
  buffer(7, 3, 2, 2, 2),
  buffer(7, 4, 2, 2, 3),
];
