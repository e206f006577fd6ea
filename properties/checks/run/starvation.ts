// Finds tasks that are ready and get no turn.

import type { Stack } from '../../../emulator/cpu/index.js';
import type { CpuContext } from './cpu-context.js';
import type { RunWarning } from './result.js';
import { AMPLE_TICK } from './watchdog.js';

/** The tasks are looked at every so many ticks. */
const LOOK_EVERY: number = 4;
const LEAST_PATIENCE: number = 16;

export class Starvation {
  /** For each task, the tick at which it was last seen to have run or not to be ready, and its T-states by then. */
  private readonly seen: { tick: number; cycles: number }[];
  private readonly tokens: readonly number[];

  constructor(private readonly context: CpuContext) {
    this.seen = context.taskStacks.map(() => ({ tick: 0, cycles: 0 }));
    this.tokens = context.taskStacks.map(({ name }: Stack): number => context.program.description.tokens[name]);
  }

  pulse(tick: number): void {
    if (tick % LOOK_EVERY !== 0) return;
    for (let index = 0; index < this.seen.length; index++) {
      if (this.isPassedOver(index)) continue;
      this.seen[index].tick = tick;
      this.seen[index].cycles = this.context.taskStacks[index].userCycles;
    }
  }

  warnings(ticks: number, period: number | null): RunWarning[] {
    const { taskStacks, program } = this.context;
    const { table, tasks } = program.description.system;
    // In this many ticks, each task of a class that has a row gets a turn.
    const patience = Math.max(table.length * tasks.length, LEAST_PATIENCE);
    return taskStacks.flatMap(({ name, userCycles }: Stack, index: number): RunWarning[] => {
      const waited = ticks - this.seen[index].tick - LOOK_EVERY;
      if (this.context.booting || !this.isPassedOver(index) || (userCycles > 0 && waited <= patience)) return [];
      const how = userCycles === 0 ? 'never got to run' : `has not run for the last ${waited} ticks or more`;
      return [
        { kind: 'starved', message: `task ${name} is ready, but ${how}${this.cause(index, period)}`, task: name },
      ];
    });
  }

  /** A row leads to the first class from its own on that has a ready task. */
  private cause(index: number, period: number | null): string {
    const { cpu, program } = this.context;
    const classOf = (task: number): number => cpu.memory[program.layout.TASK_PRIORITY + task + 1];
    const own = classOf(index);
    const busy = this.tokens.flatMap((token: number, task: number) => (cpu.memory[token] === 0 ? [classOf(task)] : []));
    const leadsToOwn = (row: number): boolean =>
      row <= own && !busy.some((other: number) => other >= row && other < own);
    if (program.description.system.table.some(leadsToOwn)) {
      return period !== null && period < AMPLE_TICK ? '; a dispatch may outlast so short a tick' : '';
    }
    return `; while other tasks are ready, no row of the table leads to its class, ${own}`;
  }

  /** The byte at a task's token is 0 exactly when it is ready or running. */
  private isPassedOver(index: number): boolean {
    const { cpu, taskStacks } = this.context;
    return cpu.memory[this.tokens[index]] === 0 && taskStacks[index].userCycles === this.seen[index].cycles;
  }
}
