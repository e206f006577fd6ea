// Notices, at each pulse of the timer, that the system makes no progress. Pulses come whatever the CPU does.

import { CPU_HZ, type LevelInput } from '../../../emulator/board/index.js';
import type { InterruptSource } from '../../../emulator/cpu/index.js';
import { type CpuContext, RunEnded } from './cpu-context.js';
import type { Episodes } from './episodes.js';

/** The nucleus's longest piece of work, a boot with 255 tasks, takes a small part of this. */
const STALL_SECONDS: number = 5;

export class Watchdog {
  private pulsesLost: number = 0;
  private lastDevice: LevelInput | null = null;
  /** The pulses since the nucleus was at rest, and how many of them found the CPU taken up with an interrupt. */
  private pulses: { since: number; all: number; busy: number } = { since: 0, all: 0, busy: 0 };

  constructor(
    private readonly context: CpuContext,
    private readonly episodes: Episodes,
  ) {
    context.cpu.onInterrupt = (source: InterruptSource): void => {
      if (source === 'rst65' || source === 'rst55') this.lastDevice = source;
    };
  }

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
    const byProgram = context.isUsers(address) || context.task !== null || interrupts.enabled;
    if (!byProgram)
      return context.problem('nucleus-fault', 'the nucleus lost a tick, with interrupts off', null, address);
    if (halted && !interrupts.enabled && context.task !== null) return new RunEnded('halted');
    const how = interrupts.enabled ? 'ran with RST 7.5 masked' : 'kept interrupts off';
    return context.misuse('lost-tick', `${how} for so long that a tick was lost`, address);
  }

  private stall(): RunEnded {
    const { context, lastDevice, pulses } = this;
    const routine = lastDevice && context.program.description.deployment.interrupts?.[lastDevice];
    if (!routine || 2 * pulses.busy < pulses.all) {
      const message = `the nucleus let no task run for ${STALL_SECONDS} s`;
      return context.problem('nucleus-fault', message, null, context.cpu.pc);
    }
    const message = `interrupts let no task run for ${STALL_SECONDS} s; does ${routine} clear its device's request?`;
    return context.problem('interrupt-storm', message, null, context.program.symbol(routine) ?? context.cpu.pc);
  }
}
