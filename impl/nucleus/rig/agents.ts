// The host's side of the agents: it hands each task its call, takes the result, and checks that the nucleus gave the
// task back as it should.

import type { Board } from '../../../emulator/board/index.js';
import { type Cpu, hex, REAL_FLAGS } from '../../../emulator/cpu/index.js';
import type { Return, System, TaskCall } from '../../../model/vocabulary/index.js';
import type { Calls, Command } from './calls.js';
import { Violation } from './calls.js';
import { COMMAND, PORT } from './firmware.js';
import type { AgentStart } from './placement.js';
import { scramble } from './placement.js';

export interface AgentsSnapshot {
  readonly commands: readonly (Command | null)[];
  readonly returns: readonly Return[];
  readonly resting: number;
}

export const NOBODY: number = -1;

export class Agents {
  /** Since they were last taken. Replaced, never changed, so that snapshots can share it. */
  returns: readonly Return[] = [];
  /** The task at which the CPU has stopped for want of a command. */
  resting: number = NOBODY;
  /** By task, the call that it has been given and has not yet answered. */
  private commands: (Command | null)[];
  private readonly cpu: Cpu;

  constructor(
    private readonly board: Board,
    private readonly system: System,
    private readonly starts: readonly AgentStart[],
    private readonly calls: Calls,
    private readonly returnedAddress: number,
  ) {
    this.cpu = board.cpu;
    this.commands = new Array(starts.length).fill(null);
  }

  give(task: number, call: TaskCall): void {
    this.commands[task] = this.calls.command(call, this.cpu.cycles);
  }

  /** The exchange that a task's unanswered call names. */
  exchangeOf(task: number): string | undefined {
    return this.commands[task]?.call.exchange;
  }

  unanswered(): string[] {
    return this.system.tasks.flatMap(({ name }: { name: string }, task: number): string[] =>
      this.commands[task] ? [name] : [],
    );
  }

  read(port: number): number {
    const task = this.current();
    const command = this.commands[task];
    if (port === PORT.command) {
      this.checkRegisters(task);
      return command?.kind ?? COMMAND.none;
    }
    if (command === null) throw this.misplaced(task);
    return command.words[(port - PORT.stacked) >> 1] >> (port & 1 ? 8 : 0);
  }

  write(port: number): void {
    const { cpu } = this;
    const task = this.current();
    const excess = this.starts[task].restingSp - cpu.sp;
    if (excess !== 0)
      throw new Violation(`left the stack of task ${this.name(task)} out of balance by ${excess} bytes`);
    if (!cpu.interrupts.enabled) throw new Violation(`let task ${this.name(task)} run with interrupts off`);
    if (port === PORT.ready) this.rest(task);
    else if (port === PORT.result) this.answer(task);
    else this.checkStart(task);
  }

  save(): AgentsSnapshot {
    return { commands: this.commands.slice(), returns: this.returns, resting: this.resting };
  }

  restore({ commands, returns, resting }: AgentsSnapshot): void {
    this.commands = commands.slice();
    this.returns = returns;
    this.resting = resting;
  }

  /** Known by its stack, not by what the nucleus says. */
  private current(): number {
    const { starts } = this;
    const { sp } = this.cpu;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (starts[middle].stackTop < sp) low = middle + 1;
      else high = middle;
    }
    if (sp >= starts[low].stackStart && sp <= starts[low].stackTop) return low;
    throw new Violation(`let a task run with SP at ${hex(sp)}, which is in no task's stack`);
  }

  /** The other registers follow from BC and the task, so checking them needs no record. */
  private rest(task: number): void {
    const { cpu } = this;
    cpu.bc = scramble(cpu.cycles);
    const seed = (cpu.bc << 10) | (task << 2);
    const psw = scramble(seed);
    cpu.a = psw >> 8;
    cpu.f = psw & REAL_FLAGS;
    cpu.de = scramble(seed + 1);
    cpu.hl = scramble(seed + 2);
    if (this.commands[task] !== null || cpu.interrupts.due() !== null) return;
    this.resting = task;
    this.board.stop();
  }

  private checkRegisters(task: number): void {
    const { a, f, bc, de, hl } = this.cpu;
    const seed = (bc << 10) | (task << 2);
    const psw = scramble(seed);
    if (a === psw >> 8 && f === (psw & REAL_FLAGS) && de === scramble(seed + 1) && hl === scramble(seed + 2)) return;
    throw new Violation(`did not give task ${this.name(task)} back its registers and flags`);
  }

  private answer(task: number): void {
    const command = this.commands[task];
    if (command === null) throw this.misplaced(task);
    this.commands[task] = null;
    this.returns = [...this.returns, this.calls.result(this.name(task), command, this.cpu.a, this.cpu.hl)];
  }

  private checkStart(task: number): void {
    const { cpu } = this;
    const { params, stackTop } = this.starts[task];
    const found = (at: number): number => {
      if (at < params.length - 2) return cpu.word(stackTop - 2 * at - 2);
      return at === params.length - 1 && at > 0 ? cpu.de : cpu.bc;
    };
    if (params.some((param: number, at: number): boolean => found(at) !== param)) {
      throw new Violation(`started task ${this.name(task)} with wrong parameters`);
    }
    if (cpu.word(cpu.sp) !== this.returnedAddress) {
      throw new Violation(`started task ${this.name(task)} without WB_RETURNED to return to`);
    }
  }

  private misplaced(task: number): Violation {
    return new Violation(`resumed task ${this.name(task)} inside a call that it had not made`);
  }

  private name(task: number): string {
    return this.system.tasks[task].name;
  }
}
