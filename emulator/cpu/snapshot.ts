// Saving and restoring a CPU with just the memory that is in use.

import type { Cpu } from './cpu.js';
import type { Stack } from './guards.js';
import { Interrupts } from './interrupts.js';
import type { OpenStretch } from './interrupts-off.js';
import { copyRegisters, Registers } from './registers.js';

export interface CpuSnapshot extends Pick<Cpu, 'cycles' | 'userCycles' | 'instructions' | 'halted' | 'passing'> {
  readonly registers: Registers;
  readonly interrupts: Interrupts;
  readonly stretch: OpenStretch | null;
  readonly start: number;
  readonly memory: Uint8Array;
  /** Null for a CPU without guards. */
  readonly guards: { readonly marks: Uint8Array; readonly stack: Stack; readonly counters?: readonly number[] } | null;
}

/** Keeps the memory from `start` up to, but not including, `end`, and its marks. */
export function saveCpu(cpu: Cpu, start: number, end: number): CpuSnapshot {
  const { guards } = cpu;
  return {
    registers: copyRegisters(cpu, new Registers()),
    interrupts: new Interrupts().copyFrom(cpu.interrupts),
    cycles: cpu.cycles,
    userCycles: cpu.userCycles,
    instructions: cpu.instructions,
    halted: cpu.halted,
    passing: cpu.passing,
    stretch: cpu.interruptsOff.current,
    start,
    memory: cpu.memory.slice(start, end),
    guards: guards && {
      marks: guards.marks.slice(start, end),
      stack: guards.stacks.current,
      counters: guards.annotations?.counters.slice(),
    },
  };
}

export function restoreCpu(cpu: Cpu, snapshot: CpuSnapshot): void {
  copyRegisters(snapshot.registers, cpu);
  cpu.interrupts.copyFrom(snapshot.interrupts);
  cpu.cycles = snapshot.cycles;
  cpu.userCycles = snapshot.userCycles;
  cpu.instructions = snapshot.instructions;
  cpu.halted = snapshot.halted;
  cpu.passing = snapshot.passing;
  cpu.interruptsOff.current = snapshot.stretch;
  cpu.fault = null;
  cpu.memory.set(snapshot.memory, snapshot.start);
  if (cpu.guards === null || snapshot.guards === null) return;
  cpu.guards.marks.set(snapshot.guards.marks, snapshot.start);
  cpu.guards.stacks.enter(snapshot.guards.stack);
  const { counters } = snapshot.guards;
  if (counters && cpu.guards.annotations) cpu.guards.annotations.counters = counters.slice();
}
