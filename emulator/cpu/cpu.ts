// The 8085. The interpreter runs the instructions that only compute; ports, interrupts and faults are handled here.

import type { Fault, FaultKind } from './fault.js';
import { type Guards, MARK } from './guards.js';
import { Core, interpreterFor, OPCODE, PAUSE } from './interpreter.js';
import { type InterruptSource, type IntrAnswer, VECTORS } from './interrupts.js';

export type StopReason =
  /** `cycles` has reached the limit. */
  | 'time'
  /** The number of instructions asked for have run. */
  | 'count'
  /** Halted, with no interrupt to take. */
  | 'halt'
  /** A handler called `stop`. */
  | 'stopped'
  /** PC is at a breakpoint. */
  | 'breakpoint'
  /** See `fault`. */
  | 'fault';

/** A handler finds the CPU as at the end of the IN or OUT, and may do anything to it but run it. */
export interface Ports {
  read(port: number): number;
  write(port: number, value: number): void;
}

/** The interpreter counts in 32 bits. */
const LONGEST_SLICE: number = 2 ** 30;

export class Cpu extends Core {
  /** T-states since power-on. */
  cycles: number = 0;
  /** Since power-on. Taking an interrupt counts as one. */
  instructions: number = 0;
  /** The part of `cycles` spent at addresses marked as users' code. */
  userCycles: number = 0;
  halted: boolean = false;
  /** Why the last run ended in 'fault'. */
  fault: Fault | null = null;
  /** The breakpoint that has been reported and is to be passed, or -1. */
  passing: number = -1;
  /** Called when an interrupt has been taken: PC is at its vector. */
  onInterrupt: ((source: InterruptSource) => void) | null = null;
  /** Called when an EI has come into effect, before any interrupt is taken. */
  onInterruptsOpen: (() => void) | null = null;
  /** Called after a SIM, with the masks as they were before it. */
  onSim: ((masksBefore: number) => void) | null = null;
  /** Called when PC has come into users' code or has left it, before the instruction there runs. */
  onZoneChange: (() => void) | null = null;
  private until: number = 0;
  private stopping: StopReason | null = null;

  constructor(private readonly ports: Ports) {
    super();
  }

  /** Runs whole instructions until `cycles` reaches `until`, `count` of them have run, or there is a reason to stop. */
  run(until: number = Number.POSITIVE_INFINITY, count: number = Number.POSITIVE_INFINITY): StopReason {
    const last = this.instructions + count;
    this.until = until;
    this.stopping = null;
    while (this.stopping === null) {
      if (this.instructions >= last) return 'count';
      if (this.cycles >= this.until) return 'time';
      const source = this.interrupts.due();
      if (source !== null) this.takeInterrupt(source);
      else if (this.halted) return 'halt';
      else this.interpret(Math.min(last - this.instructions, LONGEST_SLICE));
    }
    return this.stopping;
  }

  /** For handlers: ends the run after this instruction. */
  stop(): void {
    this.stopping ??= 'stopped';
  }

  /** For handlers: brings the end of the run forward. */
  stopBy(cycle: number): void {
    this.until = Math.min(this.until, cycle);
  }

  /** The RESET pin: it leaves memory, the other registers and the inputs as they are. */
  reset(): void {
    this.pc = 0;
    this.halted = false;
    this.passing = -1;
    this.interrupts.reset();
    this.interruptsOff.current = null;
  }

  /** The word at an address, past all guards. */
  word(address: number): number {
    return this.memory[address & 0xffff] | (this.memory[(address + 1) & 0xffff] << 8);
  }

  private interpret(allowance: number): void {
    const { guards, interrupts, pc } = this;
    const passing = guards !== null && this.passing === pc && (guards.marks[pc] & MARK.breakpoint) !== 0;
    const afterEi = interrupts.delayed;
    const count = passing || afterEi ? 1 : allowance;
    const states = Math.ceil(Math.min(this.until - this.cycles, LONGEST_SLICE));

    this.quiet = !interrupts.requested && this.onInterruptsOpen === null && (guards === null || guards.zone === 0);
    this.startTime = this.cycles - this.userCycles;
    if (passing) guards.marks[pc] &= ~MARK.breakpoint;
    const pause = interpreterFor(this, spareCpu)(this, states, count);
    if (passing) guards.marks[pc] |= MARK.breakpoint;

    this.spend(states - this.statesLeft);
    if (this.instructionsLeft < count) {
      this.instructions += count - this.instructionsLeft;
      this.passing = -1;
      interrupts.delayed = this.eiLast;
    }
    if (pause === PAUSE.control) this.control();
    else if (pause !== PAUSE.limit) this.consultGuards(pause);
    if (!(afterEi || this.eiPending) || !interrupts.open) return;
    this.interruptsOff.end(this.pc, this.cycles - this.userCycles);
    this.onInterruptsOpen?.();
  }

  private spend(states: number): void {
    this.cycles += states;
    if (this.guards === null || this.guards.zone === 0) return;
    this.userCycles += states;
    this.guards.stacks.current.userCycles += states;
  }

  private advance(size: number, states: number): void {
    this.pc = (this.pc + size) & 0xffff;
    this.spend(states);
  }

  private control(): void {
    const opcode = this.memory[this.pc];
    if (opcode === OPCODE.in || opcode === OPCODE.out) {
      const port = this.memory[(this.pc + 1) & 0xffff];
      this.advance(2, 10);
      if (opcode === OPCODE.in) this.a = this.ports.read(port) & 0xff;
      else this.ports.write(port, this.a);
      return;
    }
    const { interrupts } = this;
    if (opcode === OPCODE.di) this.disable(this.pc);
    else if (opcode === OPCODE.ei) interrupts.enable();
    else if (opcode === OPCODE.rim) this.a = interrupts.rim();
    else if (opcode === OPCODE.sim) this.sim();
    else this.halted = true;
    this.advance(1, opcode === OPCODE.hlt ? 5 : 4);
  }

  private sim(): void {
    const { masks } = this.interrupts;
    this.interrupts.sim(this.a);
    this.onSim?.(masks);
  }

  private disable(from: number): void {
    if (this.interrupts.enabled) this.interruptsOff.begin(from, this.cycles - this.userCycles);
    this.interrupts.enabled = false;
  }

  private takeInterrupt(source: InterruptSource): void {
    const { interrupts } = this;
    const answer = source === 'intr' ? (interrupts.intr as IntrAnswer) : { rst: VECTORS[source] / 8 };
    const vector = 'rst' in answer ? answer.rst * 8 : answer.call;
    if (interrupts.enabled) this.interruptsOff.begin(vector, this.cycles - this.userCycles);
    if (!this.pushPc()) return;
    interrupts.acknowledge(source);
    this.pc = vector;
    this.halted = false;
    this.passing = -1;
    this.cycles += 'rst' in answer ? 12 : 18;
    this.instructions += 1;
    this.onInterrupt?.(source);
  }

  private pushPc(): boolean {
    const sp = (this.sp - 2) & 0xffff;
    if (!this.store(sp, this.pc & 0xff) || !this.store((sp + 1) & 0xffff, this.pc >> 8)) return false;
    this.sp = sp;
    if (this.guards !== null) this.followStack(this.guards, this.pc);
    return true;
  }

  private store(address: number, value: number): boolean {
    if (address < this.romSize || this.guards?.mayWrite(address) === false) {
      this.refuseWrite(address);
      return false;
    }
    this.guards?.unmark(MARK.unwritten, address);
    this.memory[address] = value;
    return true;
  }

  private consultGuards(pause: number): void {
    const address = this.pauseAddress;
    // Only a write to EPROM can pause an interpreter that has no guards.
    const guards = this.guards as Guards;
    if (pause === PAUSE.write) this.refuseWrite(address);
    else if (pause === PAUSE.read) this.fail('unwritten-read', this.pc, address);
    else if (pause === PAUSE.fetch) this.checkFetch(guards);
    else if (pause === PAUSE.annotation)
      this.fail('false-annotation', this.pc, address, guards.annotations?.broken?.text);
    else this.followStack(guards, address);
  }

  private checkFetch(guards: Guards): void {
    const marks = guards.marks[this.pc];
    if (guards.zone !== (marks & MARK.user)) {
      guards.zone = marks & MARK.user;
      this.onZoneChange?.();
    }
    if (marks & MARK.breakpoint && this.passing !== this.pc) {
      this.passing = this.pc;
      this.stopping = 'breakpoint';
    } else if (marks & (MARK.noExecute | MARK.unwritten)) {
      this.fail('not-code', this.pc, this.pc);
    }
  }

  private followStack(guards: Guards, pc: number): void {
    const fault = guards.stacks.follow(this.sp);
    if (fault !== null) this.fail(fault, pc, this.sp);
  }

  private refuseWrite(address: number): void {
    const kind = this.guards?.whyRefused(address, this.sp) ?? 'rom-write';
    this.fail(kind, this.pc, address);
  }

  private fail(kind: FaultKind, pc: number, address: number, annotation?: string): void {
    this.fault = { kind, pc, address, ...(annotation && { annotation }) };
    this.stopping = 'fault';
  }
}

/** Ports with nothing behind them: the bus floats high. */
export const NO_PORTS: Ports = { read: (): number => 0xff, write: (): void => {} };

function spareCpu(): Cpu {
  return new Cpu(NO_PORTS);
}
