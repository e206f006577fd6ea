// Finds tasks that will never run again.
//
// A semaphore has no owner, so who will release it cannot be known, only seen from use. One counts as a lock if it
// starts with units and so far has had them back only from tasks that took them.

import { MONITOR_TASK } from '../../../impl/monitor/build.js';
import type { KernelState, System, TaskState, Wait } from '../../../model/vocabulary/index.js';
import type { Call, RunObserver } from './events.js';

export class Deadlocks implements RunObserver {
  /** For each semaphore that is used as a lock, the units that each task holds. */
  private readonly locks: Map<string, Map<string, number>> = new Map();

  /** `signalled`: whether the system has an IT routine, which may end a wait for a position. */
  constructor(
    private readonly system: System,
    private readonly signalled: boolean,
  ) {
    for (const { name, count } of system.semaphores) if (count > 0) this.locks.set(name, new Map());
  }

  returned({ task, step, returned }: Readonly<Call>): void {
    if (!('semaphore' in step) || returned !== 0) return;
    const holders = this.locks.get(step.semaphore);
    if (holders === undefined) return;
    const change = step.op === 'SF$INIT' ? Number.NEGATIVE_INFINITY : step.op === 'SF$SEND' ? -step.units : step.units;
    const units = (holders.get(task) ?? 0) + change;
    if (units < 0) this.locks.delete(step.semaphore);
    else if (units === 0) holders.delete(task);
    else holders.set(task, units);
  }

  /** Whether no task can ever run again. */
  standstill({ running, tasks }: KernelState): boolean {
    const canWake = ({ wait }: TaskState): boolean =>
      wait !== null && (wait.deadline !== null || (wait.kind === 'position' && this.signalled));
    return running === null && ownTasks(tasks).every((task: TaskState): boolean => task.suspended || !canWake(task));
  }

  /**
   * The deadlocked tasks: those that wait for one another, or else all, if all wait for ever. A task that has suspended
   * itself is taken to be done, and the others may then just be servers with nothing left to serve.
   */
  find(state: KernelState): readonly TaskState[] {
    const circle = this.circle(state);
    if (circle.length > 0) return circle;
    const tasks = ownTasks(state.tasks);
    return this.standstill(state) && !tasks.some(({ suspended }: TaskState) => suspended) ? tasks : [];
  }

  holders({ kind, object }: Wait, state: KernelState): string[] {
    if (kind === 'semaphore') return this.lockHolders(object as string, state);
    const connected = kind === 'connection' && state.exchanges.find(({ name }) => name === object)?.connected;
    return connected ? [connected] : [];
  }

  /** Gives no holders while a unit is granted to a task that has yet to see it, as that task can go on. */
  private lockHolders(semaphore: string, state: KernelState): string[] {
    const holders = this.locks.get(semaphore) ?? new Map<string, number>();
    const index = state.semaphores.findIndex(({ name }) => name === semaphore);
    const units = [...holders.values()].reduce(
      (sum: number, held: number) => sum + held,
      state.semaphores[index].count,
    );
    return units === this.system.semaphores[index].count ? [...holders.keys()] : [];
  }

  /** Tasks that wait without a limit, on two objects or more, for what only they hold. */
  private circle(state: KernelState): readonly TaskState[] {
    let stuck = state.tasks.filter(({ wait }: TaskState): boolean => wait !== null && wait.deadline === null);
    for (let before = -1; stuck.length !== before; ) {
      before = stuck.length;
      const names = new Set(stuck.map(({ name }: TaskState): string => name));
      stuck = stuck.filter(({ name, wait }: TaskState): boolean => {
        const holders = this.holders(wait as Wait, state);
        return (
          holders.some((holder: string) => holder !== name) && holders.every((holder: string) => names.has(holder))
        );
      });
    }
    return new Set(stuck.map(({ wait }: TaskState) => wait?.object)).size > 1 ? stuck : [];
  }
}

/** The resident monitor's task waits for ever by design. */
function ownTasks(tasks: readonly TaskState[]): readonly TaskState[] {
  return tasks.at(-1)?.name === MONITOR_TASK ? tasks.slice(0, -1) : tasks;
}
