// Where the CPU is in the program's terms, and so whom to blame, and at which line, when something goes wrong.

import {
  AnnotationChecker,
  type Cpu,
  describeFault,
  type Fault,
  Guards,
  hex,
  MARK,
  type Stack,
  Trace,
} from '../../../emulator/cpu/index.js';
import type { Call } from './events.js';
import type { Program } from './program.js';
import type { Ending, Problem } from './result.js';

/** The trace is long enough to lead from any push in an interrupt handler back to the interrupted instruction. */
const TRACE_LENGTH: number = 32;
const LXI_SP: number = 0x31;

/** Thrown, from however deep in the emulator's hooks, to end a run for good. */
export class RunEnded extends Error {
  constructor(
    readonly ending: Ending,
    readonly problem?: Problem,
  ) {
    super(problem?.message ?? ending);
  }
}

export class CpuContext {
  readonly guards: Guards = new Guards();
  readonly trace: Trace = new Trace(TRACE_LENGTH);
  readonly systemStack: Stack;
  /** In the order of the tasks, and named after them. */
  readonly taskStacks: readonly Stack[];
  /** The call that each task is in. */
  readonly calls: Map<string, Call> = new Map();

  constructor(
    readonly cpu: Cpu,
    readonly program: Program,
  ) {
    const { stacks } = this.guards;
    program.guard(this.guards);
    const { annotations, system } = program.description;
    if (annotations) new AnnotationChecker(annotations, cpu, this.guards).reset(system.tasks.length, system.priorities);
    this.systemStack = stacks.add('', program.layout.SYSTEM_STACK, 0x10000);
    this.taskStacks = program.description.stacks.map(({ task, start, end }): Stack => stacks.add(task, start, end));
    cpu.guards = this.guards;
    cpu.trace = this.trace;
  }

  /** The task on whose stack the CPU is. Null in the nucleus's locked code and in the routines that it calls. */
  get task(): string | null {
    return this.guards.stacks.current.name || null;
  }

  isUsers(address: number): boolean {
    return (this.guards.marks[address] & MARK.user) !== 0;
  }

  /** At a routine's entry: the instruction that went there, unless an interrupt has come in between. */
  callSite(): number {
    return this.isUsers(this.trace.latest) ? this.trace.latest : (this.cpu.word(this.cpu.sp) - 3) & 0xffff;
  }

  /** `action` completes a sentence that begins with whoever is running, such as "task t1". */
  misuse(kind: Problem['kind'], action: string, address: number): RunEnded {
    const { task } = this;
    const message = `${task === null ? 'an IT, enable or disable routine' : `task ${task}`} ${action}`;
    return this.problem(kind, message, task, address);
  }

  problem(kind: Problem['kind'], message: string, task: string | null, address: number): RunEnded {
    return new RunEnded('problem', { kind, message, task, place: this.program.place(address) });
  }

  /** Turns a fault that the CPU's guards found into a problem, and says whose it is. */
  explain(fault: Fault): RunEnded {
    const { kind, pc, address } = fault;
    if (kind === 'not-code') return this.wildJump(describeFault(fault));
    if (this.isUsers(pc) && this.cpu.memory[pc] === LXI_SP && this.trace.latest === pc) {
      return this.misuse('stack-left', `loaded SP with ${hex(address)}, outside the stack that it was given`, pc);
    }
    if (kind === 'stack-overflow') return this.overrun(pc);
    if (!this.isUsers(pc)) return this.problem('nucleus-fault', `the nucleus ${describeFault(fault)}`, this.task, pc);
    if (kind === 'stack-underflow') return this.misuse('stack-left', describeFault(fault), pc);
    if (kind === 'rom-write') return this.misuse('bad-write', describeFault(fault), pc);
    return this.misuse('bad-write', `wrote to ${this.program.ownerOf(address)}, at ${hex(address)}`, pc);
  }

  /** The last instruction went where it should not. */
  wildJump(action: string): RunEnded {
    const from = this.trace.latest;
    if (this.isUsers(from)) return this.misuse('wild-jump', action, from);
    // The nucleus returns to whatever address a task's stack holds, and any task may have overwritten that.
    const { task } = this;
    if (task === null) return this.problem('nucleus-fault', `the nucleus ${action}`, null, from);
    return this.misuse('wild-jump', `${action}, by a return address on its stack`, this.calls.get(task)?.site ?? from);
  }

  /** The program is blamed even if the nucleus made the last push, as every stack has a reserve for the nucleus. */
  private overrun(pc: number): RunEnded {
    const { task } = this;
    const { start, end } = this.guards.stacks.current;
    const lastOwn = [...this.trace.addresses(), pc].findLast((address: number): boolean => this.isUsers(address));
    if (task === null) {
      if (lastOwn === undefined) return this.problem('nucleus-fault', 'the nucleus overran the system stack', null, pc);
      return this.misuse('stack-overrun', `overran the system stack of ${end - start} bytes`, lastOwn);
    }
    const own = this.program.description.stacks.find((stack) => stack.task === task)?.own;
    const action = `overran its stack of ${end - start} bytes, ${own} of them its own`;
    return this.misuse('stack-overrun', action, this.calls.get(task)?.site ?? lastOwn ?? pc);
  }
}
