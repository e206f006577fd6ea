// Splits a system that is too large into searches that can finish. With every call allowed, two tasks and one object of
// each kind already give millions of states. If the user sets no bounds, a complete search of each manager's calls says
// more than the first few levels of the whole.

import type { ModelKernel } from '../../../model/kernel.js';
import { type CallName, MANAGER_CALLS, type Manager, type System } from '../../../model/vocabulary/index.js';
import type { BoundedSystem } from './explore-system.js';
import { OpenSpace } from './open-space.js';
import { Search } from './search.js';
import type { Alphabet } from './small-system.js';

// Some ten seconds' work on all three kernels.
const MOST_STATES = 60_000;
const MOST_TRANSITIONS = 600_000;
// Beyond this there is no point in trying, and trying is slow.
const MOST_TASKS = 5;

const MAIN_CALLS: readonly CallName[] = [
  'SF$RCRW',
  'SF$SEND',
  'MB$RCRW',
  'MB$SEND',
  'IT$CNRW',
  'IT$TSIW',
  'IT$ACKN',
  'IT$SIGN',
];

/** The system itself if it is small enough; else each manager alone, and their main calls together if those fit. */
export function narrow(bounded: BoundedSystem, model: ModelKernel): BoundedSystem[] {
  const { name, system } = bounded;
  const objects = { semaphore: system.semaphores, mailbox: system.mailboxes, interrupt: system.exchanges };
  const managers = Object.entries(objects).flatMap(([manager, { length }]) => (length > 0 ? [manager] : []));
  if (managers.length === 0 || fits(model, system, {})) return [bounded];
  const parts = [...managers, 'task'].map(
    (manager): BoundedSystem => ({
      name: `${name}, ${manager} calls`,
      system,
      alphabet: { calls: MANAGER_CALLS[manager as Manager] },
    }),
  );
  const together: Alphabet = { calls: MAIN_CALLS, units: [1], ticks: [1] };
  if (managers.length === 1 || !fits(model, system, together)) return parts;
  return [...parts, { name: `${name}, main calls together`, system, alphabet: together }];
}

function fits(model: ModelKernel, system: System, alphabet: Alphabet): boolean {
  if (system.tasks.length > MOST_TASKS) return false;
  const search = new Search(new OpenSpace(model, system, alphabet), {
    maxStates: MOST_STATES,
    interrupt: ({ transitions }: Search): 'states' | undefined =>
      transitions > MOST_TRANSITIONS ? 'states' : undefined,
  });
  return search.run() === null;
}
