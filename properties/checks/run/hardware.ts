// Holds the nucleus to its contracts on the interrupt masks and the timer, while the program may change either.

import type { Board } from '../../../emulator/board/index.js';
import { ALL_MASKS, TIMER_SET_AGAIN, wrongMasks, wrongPeriod } from '../../../impl/nucleus/hardware.js';
import type { CpuContext } from './cpu-context.js';
import type { RunObserver } from './events.js';

export class HardwareContracts implements RunObserver {
  /** The program's last output to the counter that ticks, if it has made one. */
  programSetTimerAt: number | undefined;
  /** As the program has them. The nucleus may change them for a while, if it puts them back. */
  private masks: number;
  /** The count that Wboot must give the timer; null once that is checked, or the program has set its own. */
  private count: number | null;
  /** The nucleus's last SIM, and its last output to the timer. */
  private readonly sites: { masks?: number; timer?: number } = {};
  private booted: boolean = false;

  constructor(
    private readonly board: Board,
    private readonly context: CpuContext,
  ) {
    const { cpu, program } = context;
    const config = (field: string): number => program.nucleusSymbol('WB_CONFIG') + program.nucleusSymbol(field);
    this.masks = cpu.memory[config('CONFIG_SIM')] & ALL_MASKS;
    this.count = cpu.word(config('CONFIG_PERIOD'));
    cpu.onSim = (before: number): void => this.masksSet(before);
    board.onTimerSet = (): void => this.timerSet();
  }

  rested(): void {
    this.booted = true;
    this.require(wrongMasks(this.context.cpu.interrupts.masks, this.masks), this.sites.masks);
    if (this.count !== null) this.require(wrongPeriod(this.board.timer.period, this.count), this.sites.timer);
    this.count = null;
  }

  private masksSet(before: number): void {
    const { cpu, trace } = this.context;
    const changed = before ^ cpu.interrupts.masks;
    if (this.context.isUsers(trace.latest)) this.masks = (this.masks & ~changed) | (cpu.interrupts.masks & changed);
    else this.sites.masks = trace.latest;
  }

  private timerSet(): void {
    const { latest } = this.context.trace;
    if (this.context.isUsers(latest)) [this.count, this.programSetTimerAt] = [null, latest];
    else if (this.booted) this.require(TIMER_SET_AGAIN, latest);
    else this.sites.timer = latest;
  }

  private require(broken: string | undefined, site: number = this.context.program.nucleusSymbol('WB_START')): void {
    if (broken !== undefined) throw this.context.problem('nucleus-fault', `the nucleus ${broken}`, null, site);
  }
}
