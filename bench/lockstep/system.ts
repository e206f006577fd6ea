import type { System } from '../../model/vocabulary/index.js';

/** Small, with something for each manager. */
export const SYSTEM: System = {
  priorities: 2,
  table: [0, 1, 0],
  timeChains: 2,
  clock: 0,
  tasks: ['a', 'b', 'c', 'd'].map((name: string, index: number) => ({ name, priority: index % 2, maxPriority: 0 })),
  semaphores: [{ name: 's', count: 1 }],
  segments: [{ name: 'g' }, { name: 'h' }],
  mailboxes: [{ name: 'm', segments: ['g'] }],
  exchanges: [{ name: 'x', size: 4, low: 1, high: 3, filled: 0 }],
};
