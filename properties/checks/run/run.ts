// An image on the board with the timer free-running, checked against the model as it goes.

import { Board, CPU_HZ, RAM_START, type Runnable } from '../../../emulator/board/index.js';
import {
  type Cpu,
  describeFault,
  type Fault,
  type InterruptSource,
  type StopReason,
} from '../../../emulator/cpu/index.js';
import type { BuiltImage } from '../../../impl/nucleus/build/description.js';
import { InputError, type KernelState } from '../../../model/vocabulary/index.js';
import { Checker } from './checker.js';
import { ChipCheck } from './chips.js';
import { RunEnded } from './cpu-context.js';
import type { RunObserver } from './events.js';
import { InstructionTrace } from './instruction-trace.js';
import { withPostMortem } from './post-mortem.js';
import { RaceFinder } from './races/finder.js';
import type { Ending, Problem, RunResult } from './result.js';
import { varyTicks } from './seeded-ticks.js';

/** An image without a description runs unchecked. */
export type RunnableImage = BuiltImage | Pick<BuiltImage, 'memory' | 'ranges'>;

export interface RunOptions {
  /** Also looks for data races in the program. */
  readonly races?: boolean;
  /** Variables that are meant to be shared: each a label or an address, with `:BYTES` after it if need be. */
  readonly shared?: readonly string[];
  /** Varies where ticks fall. */
  readonly seed?: number;
  /** Gets a line for each instruction, before it runs. */
  readonly trace?: (line: string) => void;
}

/** Longer than any period of the timer. */
const TIMER_SILENCE: number = 2 * CPU_HZ;

const DESCRIBE: string = 'Make the image with termes build, keep its files together, and leave out --unchecked.';

/**
 * Attach devices to `board`, then call `run` or `runTicks` as often as you like. The board's hooks, and the CPU's
 * guards, trace and hooks, are taken.
 */
export class Run implements Runnable {
  readonly board: Board = new Board();
  readonly cpu: Cpu = this.board.cpu;
  private readonly checker: Checker | null;
  private readonly chips: ChipCheck;
  private readonly races: RaceFinder | null = null;
  private readonly tracer: InstructionTrace | null;
  private readonly seed: number | undefined;
  private end: RunEnded | null = null;
  private pause: Ending = 'stopped';
  /** The timer's pulses since boot, the most that may be taken, and when the last came. */
  private pulses: number = 0;
  private pulseLimit: number = Number.POSITIVE_INFINITY;
  private lastPulse: number = 0;

  constructor(image: RunnableImage, { races, shared = [], seed, trace }: RunOptions = {}) {
    this.board.load(image.memory.subarray(0, RAM_START));
    // An image from `build` has nothing for RAM, but one from `asm` may.
    for (const { start, end } of image.ranges) this.board.load(image.memory.subarray(start, end), start);
    this.checker = 'description' in image ? new Checker(this.board, image) : null;
    const { board, checker } = this;
    this.chips = new ChipCheck(board, checker?.context);
    if (races) {
      if (checker === null) throw new InputError('races cannot be found in an unchecked run', DESCRIBE);
      this.races = new RaceFinder(board, checker, shared);
    }
    this.tracer = trace ? new InstructionTrace(this.cpu, checker?.context, trace) : null;
    this.seed = seed;
    if (seed !== undefined) varyTicks(board, seed);
    board.onTick = (): void => this.pulse();
    this.cpu.onInterrupt = (source: InterruptSource): void => {
      this.tracer?.interrupted(source);
      if (checker !== null) checker.interrupted(source);
      else if (source === 'rst75') this.chips.tickTaken();
    };
  }

  /** Whether the run is over for good: `result` says why. */
  get ended(): boolean {
    return this.end !== null;
  }

  get hasRaced(): boolean {
    return this.races?.problem !== undefined;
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
    const deadlock = end?.problem ? undefined : checker?.deadlock();
    const fatal = end?.problem ?? (deadlock && withPostMortem(deadlock, cpu, checker));
    const races = this.races?.found();
    const problem = fatal ?? this.races?.problem;
    // A problem cuts the run short, before tasks have had their turns and input has been read.
    const leftUndone = fatal
      ? []
      : [...(checker?.starvation.warnings(this.ticks, this.board.timer.period) ?? []), ...this.chips.unreadInput()];
    return {
      formatVersion: 1,
      ok: problem === undefined,
      checked: checker !== null,
      ending: fatal ? 'problem' : (end?.ending ?? this.pause),
      ticks: this.ticks,
      cycles: cpu.cycles,
      seconds: cpu.cycles / CPU_HZ,
      instructions: cpu.instructions,
      ...(problem && { problem }),
      ...(checker && { usage: checker.usage() }),
      warnings: [...leftUndone, ...this.chips.warnings()],
      ...(races && { races }),
      ...(this.seed !== undefined && { seed: this.seed }),
    };
  }

  private advance(until: number): StopReason {
    this.pause = 'stopped';
    try {
      while (this.end === null) {
        const reason = this.board.run(until);
        if (reason === 'breakpoint') this.atBreakpoint();
        else if (reason === 'fault') this.atFault(this.cpu.fault as Fault);
        else return reason;
      }
    } catch (error) {
      if (!(error instanceof RunEnded)) throw error;
      const problem = error.problem && (this.checker?.blame.traceBack(error.problem) ?? error.problem);
      this.end = new RunEnded(error.ending, problem && withPostMortem(problem, this.cpu, this.checker));
    }
    return 'fault';
  }

  private atBreakpoint(): void {
    this.checker?.breakpoints.atBreakpoint();
    this.races?.beforeInstruction();
    this.tracer?.beforeInstruction();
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
    checker?.starvation.pulse(this.pulses);
    if (this.pulses > this.pulseLimit) this.board.stop();
  }

  private atFault(fault: Fault): void {
    if (this.checker?.crossings.letsWrite(fault)) return;
    const message = `the program ${describeFault(fault)}`;
    const problem: Problem = { kind: 'bad-write', message, task: null, place: { address: fault.pc } };
    throw this.checker?.blame.explain(fault) ?? new RunEnded('problem', problem);
  }
}
