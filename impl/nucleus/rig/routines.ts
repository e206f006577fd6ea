// What the users' routines do beyond the code in agent.asm, as the environment asks. The host does it for them while
// the CPU is in one, which is as if they had done it themselves: interrupts are off, and the time is not the nucleus's.

import { type Cpu, REAL_FLAGS } from '../../../emulator/cpu/index.js';
import type { DeviceVector, Environment } from '../../../model/vocabulary/index.js';
import { MASK } from '../hardware.js';
import { Violation } from './calls.js';
import type { Eprom } from './eprom.js';

/** The bytes of the system stack that the nucleus must leave to a routine, with the calls that this makes. */
const ROUTINE_STACK = 192;
/** An IT routine that uses all its stack leaves this much for IT$SIGN and a disable routine. */
const LEFT_FOR_SIGN = 32;
const STACK_GARBAGE = 0xa7;

/** The masks that a system boots with. */
export function masksAtBoot({ vector }: Environment): number {
  return vector === undefined ? 0 : MASK[vector === 'rst55' ? 'rst65' : 'rst55'];
}

export class UserRoutines {
  /** The masks that each routine turns over. */
  readonly toggled: number;

  constructor(
    private readonly cpu: Cpu,
    private readonly eprom: Eprom,
    private readonly environment: Environment,
  ) {
    this.toggled = environment.togglesMask ? masksAtBoot(environment) : 0;
  }

  /** An IT routine has fetched all but the high byte of its token. Gives what its IN reads. */
  prepareSign(token: number): number {
    const { cpu } = this;
    if (this.environment.fillsStack) {
      this.requireRoom();
      this.fillStack();
      cpu.sp = Math.min(cpu.sp, this.eprom.layout.SYSTEM_STACK + LEFT_FOR_SIGN);
    }
    if (this.environment.registers === undefined) return token >> 8;
    this.loadRegisters();
    cpu.bc = token;
    this.jump('USER_CALL_SIGN');
    return cpu.a;
  }

  /**
   * An IT routine goes back for another token. The limit on time with interrupts off is for one signal, so the time
   * since `began` is the routine's own.
   */
  signAgain(vector: DeviceVector, began: number): void {
    const { interruptsOff, cycles, userCycles } = this.cpu;
    const { current } = interruptsOff;
    if (current !== null) interruptsOff.current = { ...current, since: current.since + cycles - userCycles - began };
    this.jump(`IT_${vector.toUpperCase()}`);
  }

  /** Ends a routine of any kind. */
  leave(): void {
    const { fillsStack, registers } = this.environment;
    this.cpu.interrupts.masks ^= this.toggled;
    if (fillsStack) this.fillStack();
    if (registers === undefined) return;
    this.loadRegisters();
    this.jump('USER_RETURN');
  }

  /** At the start of a routine, unless it is one that IT$SIGN has called. */
  requireRoom(): void {
    const room = this.cpu.sp - this.eprom.layout.SYSTEM_STACK;
    if (!this.environment.fillsStack || room >= ROUTINE_STACK) return;
    throw new Violation(`left a routine ${room} bytes of stack, and must leave it ${ROUTINE_STACK}`);
  }

  jump(label: string): void {
    this.cpu.pc = this.eprom.label(label);
  }

  private fillStack(): void {
    this.cpu.memory.fill(STACK_GARBAGE, this.eprom.layout.SYSTEM_STACK, this.cpu.sp);
  }

  private loadRegisters(): void {
    const { cpu } = this;
    const { psw = (cpu.a << 8) | cpu.f, bc = cpu.bc, de = cpu.de, hl = cpu.hl } = this.environment.registers ?? {};
    cpu.a = psw >> 8;
    cpu.f = psw & REAL_FLAGS;
    cpu.bc = bc;
    cpu.de = de;
    cpu.hl = hl;
  }
}
