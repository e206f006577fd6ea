// Who has the CPU: the ready chains, the scheduler table and dispatch.

import type { Return, System } from '../../model/vocabulary/index.js';
import { type Task, unlink } from './task.js';

export class Scheduler {
  /** One FIFO chain per priority class. The running task is on none. */
  ready: Task[][] = [];
  running: Task | null = null;
  cursor: number = 0;
  /** The calls that have returned during the present step. */
  returns: Return[] = [];
  private readonly table: readonly number[];

  constructor(system: System) {
    this.table = system.table;
    for (let priority = 0; priority < system.priorities; priority++) this.ready.push([]);
  }

  isOnReadyChain(task: Task): boolean {
    return task !== this.running && !task.suspended && task.wait === null;
  }

  makeReady(task: Task): void {
    this.ready[task.priority].push(task);
  }

  leaveReadyChain(task: Task): void {
    unlink(this.ready[task.priority], task);
  }

  /** Puts the running task, if there is one, at the tail of its chain. */
  preempt(): void {
    if (this.running) this.makeReady(this.running);
    this.running = null;
  }

  /** Gives the CPU to the next ready task, or lets it idle. */
  dispatch(): void {
    const task = this.firstOccupiedChain(this.table[this.cursor])?.shift() ?? null;
    this.running = task;
    if (!task) return;
    this.cursor = (this.cursor + 1) % this.table.length;
    if (task.result) this.returns.push({ task: task.name, ...task.result });
    task.result = null;
  }

  /**
   * A short cut, not a rule: does the work of up to `ticks` ticks at which no wait ends, and says how many it did.
   * Such ticks only rotate the ready chains, alike in every lap of the table. A plain quiet tick must follow.
   */
  skipQuietTicks(ticks: number): number {
    if (!this.running) return ticks;
    const laps = Math.floor(ticks / this.table.length);
    if (this.cursor !== 0 || laps < 4) return 0;
    this.preempt();
    const turnsPerLap = new Map<Task[], number>();
    for (const priority of this.table) {
      const chain = this.firstOccupiedChain(priority);
      // A task that is about to see a result must really be started.
      if (!chain || (!turnsPerLap.has(chain) && chain.some((task) => task.result))) return 0;
      turnsPerLap.set(chain, (turnsPerLap.get(chain) ?? 0) + 1);
    }
    for (const [chain, turns] of turnsPerLap) chain.push(...chain.splice(0, (turns * laps) % chain.length));
    return laps * this.table.length;
  }

  /** Looks from the given class downwards, and past the lowest goes on from the highest. */
  private firstOccupiedChain(priority: number): Task[] | undefined {
    const { ready } = this;
    for (let lower = priority; lower < ready.length; lower++) if (ready[lower].length > 0) return ready[lower];
    for (let higher = 0; higher < priority; higher++) if (ready[higher].length > 0) return ready[higher];
    return undefined;
  }
}
