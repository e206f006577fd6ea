// Notices the program's writes to what the nucleus has saved on a stack: the registers and return address of a task that
// is not running, and what lies beneath a routine on the system stack.
//
// Such a write is allowed, as a debugger makes it on purpose. But if the nucleus then goes astray, the write is to blame.

import { MARK, type Stack } from '../../../emulator/cpu/index.js';
import type { CpuContext } from './cpu-context.js';

export interface Overwrite {
  readonly task: string | null;
  readonly pc: number;
  readonly address: number;
  readonly stack: Stack;
}

export class SavedState {
  latest: Overwrite | null = null;
  /** The most bytes that the nucleus may put beneath a task's return address. */
  readonly reserve: number;
  private readonly ranges: Map<Stack, { start: number; end: number }> = new Map();
  private readonly written: Set<Stack> = new Set();

  constructor(private readonly context: CpuContext) {
    const { layout, description } = context.program;
    this.reserve = layout.STACK_RESERVE - 4;
    for (const [index, stack] of context.taskStacks.entries()) {
      const pushed = Math.max((description.deployment.tasks[index].params?.length ?? 0) - 2, 0);
      this.protectFrame(stack, stack.end - 2 - 2 * pushed);
    }
  }

  /** `sp` is where the task's return address lies. */
  protectFrame(stack: Stack, sp: number): void {
    this.protect(stack, Math.max(sp - this.reserve, stack.start), Math.min(sp + 2, stack.end));
  }

  protect(stack: Stack, start: number, end: number): void {
    const range = this.ranges.get(stack);
    if (range === undefined) {
      this.ranges.set(stack, { start, end });
    } else {
      this.context.guards.unmark(MARK.privileged, range.start, range.end);
      range.start = start;
      range.end = end;
    }
    this.context.guards.mark(MARK.privileged, start, end);
  }

  release(stack: Stack): void {
    const range = this.ranges.get(stack);
    if (range === undefined) return;
    this.context.guards.unmark(MARK.privileged, range.start, range.end);
    range.end = range.start;
  }

  /** Whether it was written since this was last asked. */
  wasWritten(stack: Stack): boolean {
    // The system stack holds the SP of an interrupted task.
    return this.latest !== null && (this.written.delete(stack) || this.written.has(this.context.systemStack));
  }

  /** After a refused write: if it was to a stack, has the CPU make it again, and this time succeed. */
  letWrite(address: number): boolean {
    const { guards, cpu, trace, task } = this.context;
    const stack = guards.stacks.at(address);
    if (stack === undefined) return false;
    this.latest = { task, pc: cpu.pc, address, stack };
    this.written.add(stack);
    guards.unmark(MARK.privileged, address);
    cpu.passing = cpu.pc;
    cpu.instructions -= 1;
    trace.length -= 1;
    return true;
  }
}
