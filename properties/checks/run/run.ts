// An image on the board with the timer free-running, checked against the model as it goes.

import { Board, CPU_HZ, RAM_START, type Runnable } from '../../../emulator/board/index.js';
import { type Cpu, describeFault, type Fault, type StopReason } from '../../../emulator/cpu/index.js';
import type { BuiltImage } from '../../../impl/nucleus/build/description.js';
import type { KernelState } from '../../../model/vocabulary/index.js';
import { Checker } from './checker.js';
import { RunEnded } from './cpu-context.js';
import type { RunObserver } from './events.js';
import type { Ending, RunResult } from './result.js';

/** An image without a description runs unchecked. */
export type RunnableImage = BuiltImage | Pick<BuiltImage, 'memory' | 'ranges'>;

/** Longer than any period of the timer. */
const TIMER_SILENCE: number = 2 * CPU_HZ;

/**
 * Attach devices to `board`, then call `run` or `runTicks` as often as you like. The board's hooks, and the CPU's
 * guards, trace and hooks, are taken.
 */
export class Run implements Runnable {
  readonly board: Board = new Board();
  readonly cpu: Cpu = this.board.cpu;
  private readonly checker: Checker | null;
  private end: RunEnded | null = null;
  private pause: Ending = 'stopped';
  /** The timer's pulses since boot, the most that may be taken, and when the last came. */
  private pulses: number = 0;
  private pulseLimit: number = Number.POSITIVE_INFINITY;
  private lastPulse: number = 0;

  constructor(image: RunnableImage) {
    this.board.load(image.memory.subarray(0, RAM_START));
    // An image from `build` has nothing for RAM, but one from `asm` may.
    for (const { start, end } of image.ranges) this.board.load(image.memory.subarray(start, end), start);
    this.checker = 'description' in image ? new Checker(this.board, image) : null;
    this.board.onTick = (): void => this.pulse();
  }

  /** Whether the run is over for good: `result` says why. */
  get ended(): boolean {
    return this.end !== null;
  }

  /** How many ticks have run. */
  get ticks(): number {
    return Math.min(this.pulses, this.pulseLimit);
  }

  observe(observer: RunObserver): void {
    this.checker?.episodes.observers.push(observer);
  }

  /** The model's state when the nucleus was last at rest; null if the run is unchecked. */
  state(): KernelState | null {
    return this.checker?.episodes.model.state() ?? null;
  }

  /** Runs up to a T-state. Gives 'fault' once the run has `ended`, whether or not anything was wrong. */
  run(until: number): StopReason {
    this.pulseLimit = Number.POSITIVE_INFINITY;
    return this.advance(until);
  }

  /**
   * Runs until `total` ticks since boot have had their whole period, unless it reaches the T-state `until`, ends or is
   * stopped first. Says whether it was `until` that came first, so that there is more to do.
   */
  runTicks(total: number, until: number = Number.POSITIVE_INFINITY): boolean {
    this.pulseLimit = total;
    let reason: StopReason = 'time';
    while (reason === 'time' && this.cpu.cycles < until && this.pulses <= total) {
      const silence = Number.isFinite(total) ? this.lastPulse + TIMER_SILENCE : until;
      if (this.cpu.cycles >= silence) return this.paused('timer-stopped');
      reason = this.advance(Math.min(until, silence));
    }
    if (this.pulses > total) return this.paused('ticks');
    return reason === 'halt' ? this.paused('halted') : reason === 'time';
  }

  result(): RunResult {
    const { checker, cpu, end } = this;
    const problem = end?.problem ?? checker?.deadlock();
    return {
      formatVersion: 1,
      ok: problem === undefined,
      checked: checker !== null,
      ending: problem ? 'problem' : (end?.ending ?? this.pause),
      ticks: this.ticks,
      cycles: cpu.cycles,
      seconds: cpu.cycles / CPU_HZ,
      instructions: cpu.instructions,
      ...(problem && { problem }),
      ...(checker && { usage: checker.usage() }),
    };
  }

  private advance(until: number): StopReason {
    this.pause = 'stopped';
    try {
      while (this.end === null) {
        const reason = this.board.run(until);
        if (reason === 'breakpoint') this.checker?.breakpoints.atBreakpoint();
        else if (reason === 'fault') this.end = this.explain(this.cpu.fault as Fault);
        else return reason;
      }
    } catch (error) {
      if (!(error instanceof RunEnded)) throw error;
      this.end = error;
    }
    return 'fault';
  }

  private paused(ending: Ending): false {
    this.pause = ending;
    return false;
  }

  private pulse(): void {
    const { checker, cpu } = this;
    this.lastPulse = cpu.cycles;
    checker?.watchdog.pulse();
    if (checker === null && cpu.halted && !cpu.interrupts.enabled) throw new RunEnded('halted');
    if (checker?.watchdog.booted !== false) this.pulses += 1;
    if (this.pulses > this.pulseLimit) this.board.stop();
  }

  private explain(fault: Fault): RunEnded {
    const problem = { kind: 'bad-write', message: `the program ${describeFault(fault)}`, task: null } as const;
    return (
      this.checker?.context.explain(fault) ?? new RunEnded('problem', { ...problem, place: { address: fault.pc } })
    );
  }
}
