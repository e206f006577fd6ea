// Notices, at each pulse of the timer, that the system makes no progress. Pulses come whatever the CPU does.

import { type Board, CPU_HZ, type LevelInput } from '../../../emulator/board/index.js';
import { type CpuContext, RunEnded } from './cpu-context.js';
import type { Episodes } from './episodes.js';
import type { HardwareContracts } from './hardware.js';

/** The nucleus's longest piece of work, a boot with 255 tasks, takes a small part of this. */
const STALL_SECONDS: number = 5;

const [RST55_MASK, RST65_MASK, RST75_MASK]: readonly number[] = [1, 2, 4];
/** A sound nucleus keeps up with a tick of this many T-states, even if it has to search 255 classes after each. */
export const AMPLE_TICK: number = CPU_HZ / 250;
/** It never keeps interrupts off for this many. */
const LONG_STRETCH: number = CPU_HZ / 2000;

export class Watchdog {
  lastDevice: LevelInput | null = null;
  private pulsesLost: number = 0;
  /** The pulses since the nucleus was at rest, and how many of them found the CPU taken up with an interrupt. */
  private pulses: { since: number; all: number; busy: number } = { since: 0, all: 0, busy: 0 };

  constructor(
    private readonly board: Board,
    private readonly context: CpuContext,
    private readonly episodes: Episodes,
    private readonly hardware: HardwareContracts,
  ) {}

  get booted(): boolean {
    return this.episodes.restedAt !== null;
  }

  pulse(): void {
    const { cycles, interrupts } = this.context.cpu;
    // Wboot drops the pulses that came before it set the timer.
    if (!this.booted) this.pulsesLost = interrupts.lostPulses;
    if (interrupts.lostPulses > this.pulsesLost) throw this.lostTick();
    const since = this.episodes.restedAt ?? 0;
    if (since !== this.pulses.since) this.pulses = { since, all: 0, busy: 0 };
    this.pulses.all += 1;
    if (!interrupts.open || interrupts.rst65 || interrupts.rst55) this.pulses.busy += 1;
    if (cycles - since > STALL_SECONDS * CPU_HZ) throw this.stall();
  }

  private lostTick(): RunEnded {
    const { context } = this;
    const { halted, interrupts, pc } = context.cpu;
    const address = halted ? pc - 1 : pc;
    if (!context.isUsers(address) && !(interrupts.enabled && interrupts.masks & RST75_MASK))
      return this.lostInNucleus();
    if (halted && !interrupts.enabled && context.task !== null) return new RunEnded('halted');
    const how = interrupts.enabled && interrupts.masks & RST75_MASK ? 'ran with RST 7.5 masked' : 'kept interrupts off';
    if (interrupts.enabled && !(interrupts.masks & RST75_MASK) && this.period < LONG_STRETCH) return this.tooShort();
    const own = context.isUsers(address) ? address : (context.lastOwn() ?? address);
    return context.misuse('lost-tick', `${how} for so long that a tick was lost`, own);
  }

  /** The pulse may find the nucleus at the end of a stretch that the program has all but used up. */
  private lostInNucleus(): RunEnded {
    const { context } = this;
    const { cycles, userCycles, interruptsOff, pc } = context.cpu;
    const stretch = interruptsOff.current ?? interruptsOff.longest;
    const states = 'since' in stretch ? cycles - userCycles - stretch.since : stretch.states;
    const own = context.lastOwn();
    if (states < LONG_STRETCH && this.period < LONG_STRETCH) return this.tooShort();
    if (states >= LONG_STRETCH || own === undefined) {
      return context.problem('nucleus-fault', 'the nucleus lost a tick, with interrupts off', null, pc);
    }
    const task = context.isUsers(stretch.from) ? this.episodes.running : null;
    return context.misuse('lost-tick', 'kept interrupts off for so long that a tick was lost', own, task);
  }

  private get period(): number {
    return this.board.timer.period ?? Number.POSITIVE_INFINITY;
  }

  private tooShort(): RunEnded {
    const { context } = this;
    const message = `ticks come every ${this.period} T-states, which is faster than the nucleus can dispatch; make the tick longer`;
    return context.problem('tick-too-short', message, null, this.hardware.programSetTimerAt ?? context.cpu.pc);
  }

  private stall(): RunEnded {
    const { context, lastDevice, pulses } = this;
    const routine = lastDevice && context.program.description.deployment.interrupts?.[lastDevice];
    const { rst65, rst55, masks } = context.cpu.interrupts;
    const requested = (rst65 && !(masks & RST65_MASK)) || (rst55 && !(masks & RST55_MASK));
    if (lastDevice && !routine && requested) {
      const message = `interrupts let no task run for ${STALL_SECONDS} s; ${lastDevice} is unmasked, but the system gives it no routine`;
      return context.problem('interrupt-storm', message, null, context.lastOwn() ?? context.cpu.pc);
    }
    if (!routine || 2 * pulses.busy < pulses.all) {
      const keepsWorking = context.cpu.cycles - this.episodes.tookUpTickAt < 2 * AMPLE_TICK;
      if (keepsWorking && this.period < AMPLE_TICK) return this.tooShort();
      const message = `the nucleus let no task run for ${STALL_SECONDS} s`;
      return context.problem('nucleus-fault', message, null, context.cpu.pc);
    }
    const message = `interrupts let no task run for ${STALL_SECONDS} s; does ${routine} clear its device's request?`;
    return context.problem('interrupt-storm', message, null, context.program.symbol(routine) ?? context.cpu.pc);
  }
}
