// Turns breakpoints into events: calls and their returns, ticks, signals and line changes. It never writes to memory
// or to a register, so a watched run is the same run as an unwatched one.

import { hex, MARK, VECTORS } from '../../../emulator/cpu/index.js';
import { CALL_NAMES, type CallName, formatStep, type TaskCall } from '../../../model/vocabulary/index.js';
import type { Blame } from './blame.js';
import { bytesPopped, readCall, returnedValue } from './calls.js';
import type { CpuContext } from './cpu-context.js';
import type { Crossings } from './crossings.js';
import type { Episodes } from './episodes.js';
import type { Call, Interrupt } from './events.js';

const RET: number = 0xc9;

export class Breakpoints {
  /** The handlers by address. One may share its address with a call's return. */
  private readonly handlers: Map<number, () => void> = new Map();
  private sign: { readonly interrupt: Interrupt; readonly returnTo: number } | null = null;
  /** A call's line routine has been entered, and interrupts have been off ever since. */
  private inLineRoutine: boolean = false;
  private readonly tickEntry: number;

  constructor(
    private readonly context: CpuContext,
    private readonly episodes: Episodes,
    private readonly crossings: Crossings,
    private readonly blame: Blame,
  ) {
    const { program, cpu } = context;
    for (const { enable, disable } of program.description.deployment.exchanges) {
      this.watch(program.symbol(enable), (): void => this.enterLineRoutine());
      this.watch(program.symbol(disable), (): void => this.enterLineRoutine());
    }
    for (const op of CALL_NAMES) this.watch(program.symbol(op), (): void => this.enter(op));
    this.watch(0, (): void => this.restarted());
    this.watch(VECTORS.rst75, (): void => episodes.addTick());
    this.watch(program.layout.WB_RETURNED, (): void => this.taskReturned());
    this.tickEntry = program.nucleusSymbol('SCH_TICK');
    cpu.onInterruptsOpen = (): void => this.interruptsOpened();
  }

  atBreakpoint(): void {
    const { cpu, task, calls } = this.context;
    const call = task === null ? undefined : calls.get(task);
    if (cpu.pc === call?.returnTo) this.leaveCall(call);
    else if (cpu.pc === this.sign?.returnTo) this.leaveSign(this.sign.interrupt);
    this.handlers.get(cpu.pc)?.();
  }

  private watch(address: number | undefined, handler: () => void): void {
    if (address === undefined) return;
    this.handlers.set(address, handler);
    this.context.guards.mark(MARK.breakpoint, address);
  }

  private interruptsOpened(): void {
    const { context, episodes } = this;
    const { cpu, task, trace } = context;
    context.booting = false;
    this.inLineRoutine = false;
    if (task !== null) episodes.rest(task);
    else if (context.isUsers(trace.latest))
      throw context.misuse('interrupts-enabled', 'enabled interrupts', trace.latest);
    else if (cpu.halted) episodes.rest(null);
    // The nucleus starts on a deferred tick, unless it is only an interrupt that returns to that instruction.
    else if (cpu.pc === this.tickEntry && cpu.memory[trace.latest] !== RET) episodes.takeUpTick();
  }

  private enter(op: CallName): void {
    if (this.context.booting) return;
    const { context } = this;
    const { cpu, task } = context;
    if (!this.crossings.beginCall()) throw this.blame.wildJump(`ran into the entry of ${op}`);
    const site = context.callSite();
    if (op !== 'IT$SIGN' && task === null) {
      throw context.misuse('call-from-routine', `called ${op}; an IT routine may call only IT$SIGN`, site);
    }
    if (op === 'IT$SIGN' && (task !== null || this.sign !== null || this.inLineRoutine)) {
      throw context.misuse('sign-outside-routine', 'called IT$SIGN, which only an IT routine may call', site);
    }
    const step = readCall(op, cpu, context.program);
    if (typeof step === 'string') throw context.misuse('wrong-token', step, site);
    const returnTo = cpu.word(cpu.sp);
    context.guards.mark(MARK.breakpoint, returnTo);
    if (step.op === 'IT$SIGN') this.sign = { interrupt: { step, status: null, lineChanges: [] }, returnTo };
    else this.enterCall(task as string, step, site, returnTo);
  }

  private enterCall(task: string, step: TaskCall, site: number, returnTo: number): void {
    const { cpu, calls } = this.context;
    const unfinished = calls.get(task);
    if (unfinished !== undefined) {
      const message = `${formatStep(unfinished.step)} did not return to its caller`;
      throw this.context.problem('nucleus-fault', message, task, unfinished.site);
    }
    const stackAfter = (cpu.sp + bytesPopped(step.op)) & 0xffff;
    if (cpu.sp + bytesPopped(step.op) > this.context.guards.stacks.current.end) {
      throw this.context.misuse('stack-left', `called ${step.op} with too little on its stack`, site);
    }
    const progress = { lineChanges: [], mayBeUnmade: true, allowed: [], waited: false, returned: null };
    this.episodes.addCall({ task, step, began: cpu.cycles, site, returnTo, stackAfter, ...progress });
  }

  private leaveCall(call: Call): void {
    const { cpu } = this.context;
    if (cpu.sp !== call.stackAfter) {
      const message = `${formatStep(call.step)} returned with SP at ${hex(cpu.sp)}, not ${hex(call.stackAfter)}`;
      throw this.context.problem('nucleus-fault', message, call.task, call.site);
    }
    call.returned = returnedValue(call.step.op, cpu);
    this.episodes.endCall(call);
    this.requireOwnCode();
  }

  /** After a call that is the last instruction of a program, the nucleus's code may follow. */
  private requireOwnCode(): void {
    const { cpu, guards } = this.context;
    const { from, to } = this.crossings.departureOf(guards.stacks.current) ?? {};
    if (this.context.isUsers(cpu.pc) || to !== cpu.pc || from !== cpu.pc - 3) return;
    throw this.context.misuse('wild-jump', 'ran past the end of its code, into the nucleus', from);
  }

  private leaveSign(interrupt: Interrupt): void {
    interrupt.status = this.context.cpu.a;
    this.sign = null;
    this.episodes.addInterrupt(interrupt);
    this.requireOwnCode();
  }

  private enterLineRoutine(): void {
    const { context } = this;
    const { cpu } = context;
    // The program may come to its own routines in other ways as well.
    if (this.crossings.lineRoutineAt !== cpu.instructions) return;
    this.inLineRoutine = this.sign === null;
    const cause = this.sign?.interrupt ?? this.episodes.call;
    cause?.lineChanges.push({ routine: cpu.pc, level: cpu.bc & 0xff });
  }

  private restarted(): void {
    if (this.context.cpu.instructions > 0) throw this.blame.wildJump('jumped to address 0, which would boot again');
  }

  private taskReturned(): void {
    const { context } = this;
    const { program, trace, task } = context;
    if (task === null || this.crossings.departureOf(context.guards.stacks.current)?.to !== context.cpu.pc) {
      throw this.blame.wildJump('went to WB_RETURNED, although no task had returned');
    }
    const entry = program.description.deployment.tasks.find(({ name }) => name === task)?.entry;
    const address = context.isUsers(trace.latest) ? trace.latest : (program.symbol(entry) ?? context.cpu.pc);
    const remedy = 'a task must loop, or suspend itself. If this was to end a subroutine, is there a POP too many?';
    throw context.misuse('task-returned', `returned from ${entry}; ${remedy}`, address);
  }
}
