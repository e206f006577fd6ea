// Every task is in exactly one place: on the CPU, on its ready chain, on the queue that its wait names, or parked
// on no chain because it sleeps, waits for a position or is suspended.

import type { KernelState, System, TaskState, WaitKind } from '../../model/vocabulary/index.js';
import type { Flaw, Invariant } from './invariant.js';
import { Marks, type Positions, type SystemPositions } from './positions.js';

export const PLACES: Invariant = { name: 'every task is in exactly one place', ofState: misplacedTask };

const placed: Marks = new Marks();

function misplacedTask(state: KernelState, _: System, { tasks: positions }: SystemPositions): Flaw {
  placed.clear(state.tasks.length);
  return (
    checkCpu(state, positions) ??
    checkReadyChains(state, positions) ??
    checkQueues(state, positions, 'semaphore', state.semaphores) ??
    checkQueues(state, positions, 'mailbox', state.mailboxes) ??
    checkQueues(state, positions, 'connection', state.exchanges) ??
    checkTheRest(state)
  );
}

function checkCpu(state: KernelState, positions: Positions): Flaw {
  if (state.running === null) return undefined;
  const task = claim(state, positions, state.running);
  return task && canRun(task) ? undefined : `${state.running} has the CPU but cannot run`;
}

function checkReadyChains(state: KernelState, positions: Positions): Flaw {
  for (let priority = 0; priority < state.ready.length; priority++) {
    for (const name of state.ready[priority]) {
      const task = claim(state, positions, name);
      if (!task || !canRun(task) || task.priority !== priority) return `${name} is astray on ready chain ${priority}`;
    }
  }
  return undefined;
}

function checkQueues(
  state: KernelState,
  positions: Positions,
  kind: WaitKind,
  objects: readonly { readonly name: string; readonly waiters: readonly string[] }[],
): Flaw {
  for (const object of objects) {
    for (const name of object.waiters) {
      const wait = claim(state, positions, name)?.wait;
      if (wait?.kind !== kind || wait.object !== object.name) return `${name} is astray on the queue of ${object.name}`;
    }
  }
  return undefined;
}

function checkTheRest({ tasks }: KernelState): Flaw {
  for (let index = 0; index < tasks.length; index++) {
    if (!placed.has(index) && !isParked(tasks[index])) return `${tasks[index].name} is on no chain`;
  }
  return undefined;
}

/** The named task, unless there is none or it has been found somewhere else already. */
function claim(state: KernelState, positions: Positions, name: string): TaskState | undefined {
  const index = positions.get(name);
  return index !== undefined && placed.add(index) ? state.tasks[index] : undefined;
}

function canRun({ wait, suspended }: TaskState): boolean {
  return wait === null && !suspended;
}

function isParked({ wait, suspended }: TaskState): boolean {
  return wait ? wait.kind === 'sleep' || wait.kind === 'position' : suspended;
}
