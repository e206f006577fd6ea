// Where the CPU is in the program's terms.

import { AnnotationChecker, type Cpu, Guards, MARK, type Stack, Trace } from '../../../emulator/cpu/index.js';
import type { Call } from './events.js';
import type { Program } from './program.js';
import type { Ending, Problem } from './result.js';

/** Enough to see the program's own last instructions behind a tick and a dispatch. */
const TRACE_LENGTH: number = 1024;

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
  /** Until Wboot first enables interrupts. It signals too, and runs records that a component has added. */
  booting: boolean = true;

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

  /** The program's latest instruction, if it is still in the trace. */
  lastOwn(): number | undefined {
    return this.trace.addresses().findLast((address: number): boolean => this.isUsers(address));
  }

  /** At a routine's entry: the instruction that went there, unless an interrupt has come in between. */
  callSite(): number {
    return this.isUsers(this.trace.latest) ? this.trace.latest : (this.cpu.word(this.cpu.sp) - 3) & 0xffff;
  }

  /** `action` completes a sentence that begins with whoever is running, such as "task t1". */
  misuse(kind: Problem['kind'], action: string, address: number, task: string | null = this.task): RunEnded {
    const message = `${task === null ? 'an IT, enable or disable routine' : `task ${task}`} ${action}`;
    return this.problem(kind, message, task, address);
  }

  problem(kind: Problem['kind'], message: string, task: string | null, address: number): RunEnded {
    return new RunEnded('problem', { kind, message, task, place: this.program.place(address) });
  }
}
