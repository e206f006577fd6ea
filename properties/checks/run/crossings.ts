// Checks each passage between the program's code and the nucleus's, so that a mistake is caught on the side that made it.
//
// The program may enter the nucleus by a call, by an interrupt, or by returning from a routine that the nucleus called.
// The nucleus may call a routine, or let a task or a routine go on where it left off.

import {
  copyRegisters,
  type Fault,
  hex,
  isCall,
  isReturn,
  Registers,
  type Stack,
} from '../../../emulator/cpu/index.js';
import { CALL_NAMES, type CallName } from '../../../model/vocabulary/index.js';
import type { CpuContext, RunEnded } from './cpu-context.js';
import { SavedState } from './saved-state.js';

export const POP_HINT: string = '; is there a POP too few, or one too many?';

/** How a task or a routine last left its own code. */
export interface Departure {
  /** Its last instruction, and where it must go on. */
  readonly from: number;
  readonly to: number;
  /** The address at which `to` lies on its stack. */
  readonly sp: number;
  /** The entry of the call that it went to, until the call has begun. */
  entry?: number;
  /** After an interrupt, what it must get back. */
  readonly registers?: Registers;
}

/** Where a routine must return to, and the address of that word on the stack. */
type Frame = Pick<Departure, 'to' | 'sp'>;

const KEPT = ['a', 'f', 'bc', 'de', 'hl', 'sp'] as const;

export class Crossings {
  readonly saved: SavedState;
  /** The count of instructions at which the nucleus last called an enable or disable routine. */
  lineRoutineAt: number = -1;
  private readonly departures: Map<Stack, Departure> = new Map();
  /** The routines that have been called and have not returned, outermost first. */
  private readonly frames: Frame[] = [];
  private readonly entries: Map<number | undefined, CallName>;
  private readonly lineRoutines: Set<number | undefined>;
  private interruptedAt: number = -1;

  constructor(private readonly context: CpuContext) {
    const { program, cpu, guards } = context;
    this.saved = new SavedState(context);
    this.entries = new Map(CALL_NAMES.map((op: CallName) => [program.symbol(op), op]));
    const { exchanges } = program.description.deployment;
    this.lineRoutines = new Set(
      exchanges.flatMap(({ enable, disable }) => [enable, disable].map(program.symbol, program)),
    );
    cpu.onZoneChange = (): void => {
      if (context.booting) return;
      if (guards.zone !== 0) this.enterProgram();
      else if (this.interruptedAt !== cpu.instructions) this.enterNucleus(cpu.pc, cpu.sp);
    };
  }

  /** A routine that has jumped to IT$SIGN, in place of calling it, counts as ended. */
  get inRoutine(): boolean {
    return this.frames.length > 0;
  }

  departureOf(stack: Stack): Departure | undefined {
    return this.departures.get(stack);
  }

  /** At a call's entry: whether the program has led there, and not a nucleus that has gone astray. */
  beginCall(): boolean {
    const { guards, cpu } = this.context;
    const departure = this.departures.get(guards.stacks.current);
    if (departure?.entry !== cpu.pc) return false;
    departure.entry = undefined;
    return true;
  }

  /** An interrupt has been taken. It may have come between a jump into the nucleus and the first instruction there. */
  interrupted(): void {
    const { cpu, guards, trace } = this.context;
    this.interruptedAt = cpu.instructions;
    if (guards.zone === 0 || this.context.task === null) return;
    const [to, sp] = [cpu.word(cpu.sp), cpu.sp + 2];
    if (!this.context.isUsers(to)) {
      this.enterNucleus(to, sp);
    } else if (!this.context.isUsers(cpu.pc)) {
      const registers = copyRegisters(cpu, new Registers());
      registers.sp = sp;
      this.depart({ from: trace.latest, to, sp: cpu.sp, registers });
    }
  }

  /** Whether the fault is a write to what the nucleus has saved on a stack. That is noted, and then goes ahead. */
  letsWrite({ kind, address }: Fault): boolean {
    return kind === 'forbidden-write' && this.saved.letWrite(address);
  }

  private enterNucleus(pc: number, sp: number): void {
    const { context } = this;
    const { cpu, program, trace, task } = context;
    const op = this.entries.get(pc);
    if (op === undefined && !(task === null && program.routineJumps.has(pc))) {
      // A jump to address 0 has a report of its own.
      if (pc !== 0 && !this.returns(pc, sp - 2)) throw this.strayed(pc, sp);
      // A disable routine's return must leave the departure of the IT routine around it.
      if (task !== null || pc === 0) this.depart({ from: trace.latest, to: pc, sp: sp - 2 });
      return;
    }
    const to = cpu.word(sp);
    // A call may be a program's last instruction, if it never returns.
    const followsCall = isCall(cpu.memory[trace.latest]) && to === trace.latest + 3;
    if (!context.isUsers(to) && !followsCall && !this.returns(to, sp)) {
      const action = `went to ${op ?? hex(pc)} with ${hex(to)} on top of its stack, which is no return address${POP_HINT}`;
      throw context.misuse('wild-jump', action, trace.latest);
    }
    this.depart({ from: trace.latest, to, sp, entry: pc });
  }

  /** Whether going to this address, popped from `sp`, ends the task's body or the routine that is running. */
  private returns(to: number, sp: number): boolean {
    const { task, program } = this.context;
    if (task !== null) return to === program.layout.WB_RETURNED;
    const frame = this.frames.at(-1);
    if (frame?.to !== to || frame.sp !== (sp & 0xffff)) return false;
    this.frames.pop();
    if (this.frames.length === 0) this.saved.release(this.context.systemStack);
    return true;
  }

  private strayed(pc: number, sp: number): RunEnded {
    const { context } = this;
    const { cpu, trace, program } = context;
    const frame = this.frames.at(-1);
    if (context.task === null && frame?.to === pc) {
      const action = `returned with SP at ${hex(sp)}, not ${hex((frame.sp + 2) & 0xffff)}`;
      return context.misuse('stack-left', action, trace.latest);
    }
    const { symbol } = program.place(pc);
    const target = `${hex(pc)}${symbol ? ` (${symbol})` : ''}`;
    const action = isReturn(cpu.memory[trace.latest])
      ? `returned to ${target}, in the middle of the nucleus${POP_HINT}`
      : `went to ${target}, in the middle of the nucleus, where no call begins`;
    return context.misuse('wild-jump', action, trace.latest);
  }

  private depart(departure: Departure): void {
    const { guards, task } = this.context;
    this.departures.set(guards.stacks.current, departure);
    if (task !== null) this.saved.protectFrame(guards.stacks.current, departure.sp);
  }

  private enterProgram(): void {
    const { context } = this;
    const { cpu, guards, program, trace, task } = context;
    const stack = guards.stacks.current;
    const departure = this.departures.get(stack);
    if (task !== null) {
      this.saved.release(stack);
      if (!this.saved.wasWritten(stack)) this.checkResumed(task, departure);
      return;
    }
    const byInterrupt = program.routineJumps.has(trace.latest);
    if (departure?.to === cpu.pc && isReturn(cpu.memory[trace.latest])) return;
    if (!byInterrupt && !this.lineRoutines.has(cpu.pc)) {
      throw context.problem(
        'nucleus-fault',
        `the nucleus ran into ${hex(cpu.pc)}, outside its code`,
        null,
        trace.latest,
      );
    }
    if (!byInterrupt) this.lineRoutineAt = cpu.instructions;
    this.frames.push({ to: cpu.word(cpu.sp), sp: cpu.sp });
    if (this.frames.length === 1) this.saved.protect(stack, cpu.sp + 2, stack.end);
  }

  private checkResumed(task: string, departure: Departure | undefined): void {
    const { context } = this;
    const { cpu, program, trace } = context;
    const to =
      departure?.to ?? program.symbol(program.description.deployment.tasks.find((t) => t.name === task)?.entry);
    const kept = departure?.registers;
    const lost = kept && KEPT.find((name): boolean => cpu[name] !== kept[name]);
    if (cpu.pc === to && !lost) return;
    const wrong =
      lost && cpu.pc === to
        ? `with ${lost.toUpperCase()} changed by an interrupt`
        : `at ${hex(cpu.pc)}, not ${hex(to ?? 0)}`;
    throw context.problem('nucleus-fault', `the nucleus let task ${task} go on ${wrong}`, task, trace.latest);
  }
}
