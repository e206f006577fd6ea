// Where the time and the stacks went.

import type { Stack } from '../../../emulator/cpu/index.js';
import type { KernelState } from '../../../model/vocabulary/index.js';
import type { CpuContext } from './cpu-context.js';
import type { Call, Interrupt, RunObserver } from './events.js';
import type { StackUse, TaskUse, Usage } from './result.js';

type Waits = Pick<TaskUse, 'waits' | 'waitCycles' | 'longestWaitCycles'>;

const NO_WAITS: Waits = { waits: 0, waitCycles: 0, longestWaitCycles: 0 };

export class UsageMeter implements RunObserver {
  private signals: number = 0;
  private readonly calls: Map<string, number> = new Map();
  private readonly waits: Map<string, Waits> = new Map();

  constructor(private readonly context: CpuContext) {}

  called({ task }: Readonly<Call>): void {
    this.calls.set(task, (this.calls.get(task) ?? 0) + 1);
  }

  returned(call: Readonly<Call>, cycle: number): void {
    if (call.waited) this.waits.set(call.task, this.waitsWith(call.task, call, cycle));
  }

  interrupted({ step }: Readonly<Interrupt>): void {
    if (step.op !== 'tick') this.signals += 1;
  }

  usage(state: KernelState, idle: number, overlaps: number): Usage {
    const { cpu, taskStacks, systemStack, calls } = this.context;
    const tasks = state.tasks.map(
      ({ name, suspended, wait }, index: number): TaskUse => ({
        name,
        cycles: taskStacks[index].userCycles,
        stack: stackUse(taskStacks[index]),
        calls: this.calls.get(name) ?? 0,
        ...this.waitsWith(name, calls.get(name), cpu.cycles),
        suspended,
        wait,
      }),
    );
    return {
      calls: tasks.reduce((sum: number, task: TaskUse): number => sum + task.calls, 0),
      signals: this.signals,
      overlaps,
      tasks,
      cycles: { nucleus: cpu.cycles - cpu.userCycles - idle, routines: systemStack.userCycles, idle },
      systemStack: stackUse(systemStack),
    };
  }

  /** A task that suspends itself is not waiting for anything. */
  private waitsWith(task: string, call: Readonly<Call> | undefined, now: number): Waits {
    const before = this.waits.get(task) ?? NO_WAITS;
    if (!call?.waited || call.step.op === 'TS$SUSP') return before;
    const cycles = now - call.began;
    return {
      waits: before.waits + 1,
      waitCycles: before.waitCycles + cycles,
      longestWaitCycles: Math.max(before.longestWaitCycles, cycles),
    };
  }
}

function stackUse({ start, end, lowWater }: Stack): StackUse {
  return { used: end - lowWater, size: end - start };
}
