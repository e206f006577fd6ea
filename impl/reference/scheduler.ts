// Who has the CPU: the ready chains, the scheduler table and dispatch.

import { type Rules, rulesOf, type System } from '../../model/vocabulary/index.js';
import type { Choices, Freedom } from './choices.js';
import { Leads } from './leads.js';
import { canRun, type Task, unlink } from './task.js';

export class Scheduler {
  /** One chain per priority class. The running task is on none. */
  ready: Task[][] = [];
  running: Task | null = null;
  cursor: number = 0;
  /** The task that set its own priority to the same value, for as long as nobody else has run. */
  mayYield: Task | null = null;
  /** Kept only where turns could be unfair. */
  readonly leads: Leads | undefined;
  readonly rules: Rules;
  private readonly table: readonly number[];

  constructor(
    system: System,
    readonly choices: Choices,
  ) {
    this.rules = rulesOf(system);
    this.table = system.table;
    this.leads = choices.free && this.rules.timeSlicing ? new Leads() : undefined;
    for (let priority = 0; priority < system.priorities; priority++) this.ready.push([]);
  }

  isOnReadyChain(task: Task): boolean {
    return task !== this.running && canRun(task);
  }

  makeReady(task: Task): void {
    this.ready[task.priority].push(task);
  }

  leaveReadyChain(task: Task): void {
    unlink(this.ready[task.priority], task);
  }

  /** Puts the running task, if there is one, at the tail of its chain. */
  yield(): void {
    if (this.running) this.makeReady(this.running);
    this.running = null;
  }

  yieldIfChosen(freedom: Freedom): void {
    if (this.running && this.choices.takes(freedom)) this.yield();
  }

  beginTick(): void {
    if (this.running) this.leads?.grow(this.running, this.ready[this.running.priority]);
  }

  endTick(): void {
    if (this.rules.timeSlicing) this.yield();
    else if (this.mayYield) this.yieldIfChosen('yield after a tick');
  }

  /** Leaves the CPU with the running task if that can go on, and otherwise dispatches. Gives the task that has it. */
  schedule(): Task | null {
    const task = this.running;
    if (task && canRun(task)) {
      if (!this.rules.preemption || this.ready.slice(0, task.priority).every(isEmpty)) return task;
      this.ready[task.priority].unshift(task);
    }
    return this.dispatch();
  }

  /**
   * A short cut for TERMES's rules: does the work of up to `ticks` ticks at which no wait ends, and says how many it did.
   * Such ticks only rotate the ready chains, alike in every lap of the table. A plain quiet tick must follow.
   */
  skipQuietTicks(ticks: number): number {
    if (!this.running) return ticks;
    const laps = Math.floor(ticks / this.table.length);
    if (this.cursor !== 0 || laps < 4) return 0;
    this.yield();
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

  /** Gives the CPU to the next ready task, or lets it idle. */
  private dispatch(): Task | null {
    const chain = this.firstOccupiedChain(this.table[this.cursor]);
    const task = chain ? this.takeNext(chain) : null;
    this.running = task;
    if (task !== this.mayYield) this.mayYield = null;
    if (!task) return null;
    this.cursor = (this.cursor + 1) % this.table.length;
    this.leads?.clearOver(task);
    return task;
  }

  private takeNext(chain: Task[]): Task {
    if (!this.choices.free) return chain.shift() as Task;
    const allowed = chain.filter((task) => !this.leads?.bars(task));
    const task = allowed[this.choices.pick('dispatch', allowed.length)];
    unlink(chain, task);
    return task;
  }

  /** Looks from the given class downwards, and past the lowest goes on from the highest. */
  private firstOccupiedChain(priority: number): Task[] | undefined {
    const { ready } = this;
    for (let lower = priority; lower < ready.length; lower++) if (ready[lower].length > 0) return ready[lower];
    for (let higher = 0; higher < priority; higher++) if (ready[higher].length > 0) return ready[higher];
    return undefined;
  }
}

function isEmpty(chain: readonly Task[]): boolean {
  return chain.length === 0;
}
