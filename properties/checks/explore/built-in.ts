// What `explore` covers when it is given no system: each manager by itself, and then together. Every clock starts just
// short of its wrap, so that the real kernels cross it.

import type { CallName } from '../../../model/vocabulary/index.js';
import type { BoundedSystem } from './explore-system.js';
import { type Alphabet, type Sketch, smallSystem } from './small-system.js';

function subject(name: string, sketch: Sketch, calls: readonly CallName[], values: Alphabet = {}): BoundedSystem {
  return { name, system: smallSystem({ clock: 65533, timeChains: 2, ...sketch }), alphabet: { calls, ...values } };
}

const RING = { size: 4, low: 2, high: 2, filled: 0 } as const;

export const BUILT_IN: readonly BoundedSystem[] = [
  subject('strict priority', { tasks: [0, 1, 2] }, ['TS$DLAY', 'TS$SUSP', 'TS$RESM'], { ticks: [1, 2] }),
  subject('halving shares', { tasks: [0, 0, 1, 1, 2], table: [0, 1, 0, 2] }, ['TS$DLAY', 'TS$SUSP', 'TS$RESM'], {
    task: ['a', 'c'],
    ticks: [1, 3],
  }),
  subject(
    'changing priorities',
    { tasks: [1, 1, 2], table: [1, 2, 1, 0], maxPriority: 1 },
    ['TS$TOKEN', 'TS$GPRI', 'TS$SPRI', 'TS$SUSP', 'TS$RESM', 'TS$DLAY'],
    { priority: [0, 1, 2, 3], ticks: [1] },
  ),
  subject('time chains', { tasks: [0, 0, 0, 0], timeChains: 4 }, ['TS$DLAY', 'TS$WAIT'], {
    ticks: [0, 1, 5],
    until: [0, 4, 32768],
  }),
  subject('every semaphore call', { tasks: [0, 0, 0], counts: [1] }, [
    'SF$RCIW',
    'SF$RCAW',
    'SF$RCRW',
    'SF$RCNW',
    'SF$SEND',
    'SF$INIT',
  ]),
  subject('a semaphore at its end', { tasks: [0, 0, 0], counts: [65534] }, ['SF$RCRW', 'SF$SEND', 'SF$INIT'], {
    units: [1, 65535],
    ticks: [1, 2],
    count: [0, 65535],
    countSpread: 2,
  }),
  subject(
    'four tasks on a semaphore',
    { tasks: [0, 0, 0, 0], counts: [0] },
    ['SF$RCIW', 'SF$RCRW', 'SF$SEND', 'SF$INIT'],
    {
      units: [1, 2],
      ticks: [2],
      count: [0],
    },
  ),
  subject('five tasks on a semaphore', { tasks: [0, 0, 0, 0, 0], counts: [0] }, ['SF$RCRW', 'SF$SEND'], {
    units: [1, 2],
    ticks: [2],
  }),
  subject('two semaphores', { tasks: [0, 0, 0, 0], counts: [0, 1] }, ['SF$RCRW', 'SF$SEND'], {
    units: [1, 2],
    ticks: [2],
  }),
  subject(
    'every mailbox call',
    { tasks: [0, 0, 0], segments: 2, mailboxes: [1, 0] },
    ['MB$SEND', 'MB$RCIW', 'MB$RCAW', 'MB$RCRW', 'MB$RCNW'],
    { ticks: [0, 2] },
  ),
  subject(
    'four tasks on two mailboxes',
    { tasks: [0, 0, 0, 0], segments: 2, mailboxes: [1, 0] },
    ['MB$SEND', 'MB$RCRW'],
    { ticks: [1, 3] },
  ),
  subject(
    'every exchange call',
    { tasks: [0, 0, 0], exchanges: [RING] },
    [
      'IT$CNIW',
      'IT$CNAW',
      'IT$CNRW',
      'IT$CNNW',
      'IT$DCON',
      'IT$DISA',
      'IT$ENAB',
      'IT$TSIW',
      'IT$TSNW',
      'IT$ACKN',
      'IT$SIGN',
    ],
    { ticks: [0, 2] },
  ),
  subject(
    'input and output',
    {
      tasks: [0, 0],
      exchanges: [
        { size: 3, low: 1, high: 1, filled: 0 },
        { size: 3, low: 2, high: 2, filled: 3 },
      ],
    },
    ['IT$CNIW', 'IT$ENAB', 'IT$TSIW', 'IT$ACKN', 'IT$SIGN'],
  ),
  subject(
    'suspended waiters',
    { tasks: [0, 0, 1], table: [0, 1], counts: [0] },
    ['SF$RCRW', 'SF$SEND', 'SF$INIT', 'TS$SUSP', 'TS$RESM'],
    {
      units: [1, 2],
      ticks: [2],
      count: [0],
    },
  ),
  subject(
    'a semaphore and a mailbox',
    { tasks: [0, 0, 0, 1], table: [0, 1], counts: [0], segments: 1, mailboxes: [0] },
    ['SF$RCRW', 'SF$SEND', 'MB$SEND', 'MB$RCRW', 'TS$SUSP', 'TS$RESM'],
    { task: ['a'], units: [1, 2], ticks: [1, 2] },
  ),
  subject(
    'a semaphore and an exchange',
    { tasks: [0, 0, 0, 1], table: [0, 1], counts: [0], exchanges: [{ size: 2, low: 1, high: 1, filled: 0 }] },
    ['SF$RCRW', 'SF$SEND', 'IT$CNRW', 'IT$DCON', 'IT$TSIW', 'IT$ACKN', 'IT$SIGN'],
    { units: [1], ticks: [2] },
  ),
  subject(
    'all managers',
    {
      tasks: [0, 0, 1],
      table: [0, 1],
      counts: [0],
      segments: 1,
      mailboxes: [0],
      exchanges: [{ size: 2, low: 1, high: 1, filled: 0 }],
    },
    ['TS$SUSP', 'TS$RESM', 'SF$RCRW', 'SF$SEND', 'MB$SEND', 'MB$RCRW', 'IT$CNRW', 'IT$TSIW', 'IT$ACKN', 'IT$SIGN'],
    { task: ['a'], units: [1], ticks: [2], countSpread: 1 },
  ),
];
