// All that is checked in a run of an image whose description is known.

import type { Board } from '../../../emulator/board/index.js';
import type { BuiltImage } from '../../../impl/nucleus/build/description.js';
import { formatStep, type KernelState, type TaskState, type Wait } from '../../../model/vocabulary/index.js';
import { Breakpoints } from './breakpoints.js';
import { CpuContext, RunEnded } from './cpu-context.js';
import { Deadlocks } from './deadlock.js';
import { Episodes } from './episodes.js';
import type { Call } from './events.js';
import { HardwareContracts } from './hardware.js';
import { Program } from './program.js';
import type { Problem, Usage } from './result.js';
import { UsageMeter } from './usage.js';
import { Watchdog } from './watchdog.js';

export class Checker {
  readonly context: CpuContext;
  readonly episodes: Episodes;
  readonly breakpoints: Breakpoints;
  readonly watchdog: Watchdog;
  private readonly meter: UsageMeter;
  private readonly deadlocks: Deadlocks;
  private readonly hasRoutines: boolean;

  constructor(
    private readonly board: Board,
    image: BuiltImage,
  ) {
    const { system, deployment } = image.description;
    this.context = new CpuContext(board.cpu, new Program(image));
    this.episodes = new Episodes(this.context);
    this.breakpoints = new Breakpoints(this.context, this.episodes);
    this.watchdog = new Watchdog(this.context, this.episodes);
    this.meter = new UsageMeter(this.context);
    this.hasRoutines = Object.values(deployment.interrupts ?? {}).some(Boolean);
    this.deadlocks = new Deadlocks(system, this.hasRoutines);
    this.episodes.observers.push(new HardwareContracts(board, this.context), this.meter, this.deadlocks);
    this.episodes.onIdle = (): void => this.checkIdle();
  }

  /** Tasks may be deadlocked while others go on. */
  deadlock(state: KernelState = this.episodes.model.state()): Problem | undefined {
    const tasks = this.deadlocks.find(state);
    if (tasks.length === 0) return undefined;
    const involved = tasks.map(({ name, wait }: TaskState) => {
      const { step, site } = this.context.calls.get(name) as Call;
      const holders = this.deadlocks.holders(wait as Wait, state);
      const held = holders.length > 0 ? `, held by ${holders.join(' and ')}` : '';
      return { task: name, message: `waits in ${formatStep(step)}${held}`, place: this.context.program.place(site) };
    });
    const who = tasks.length === 1 ? `task ${tasks[0].name} is` : `${tasks.length} tasks are`;
    return { kind: 'deadlock', message: `${who} deadlocked`, task: tasks[0].name, place: involved[0].place, involved };
  }

  usage(): Usage {
    return this.meter.usage(this.episodes.model.state(), this.board.idleCycles, this.episodes.overlaps);
  }

  private checkIdle(): void {
    const state = this.episodes.model.state();
    if (!this.deadlocks.standstill(state)) return;
    const problem = this.deadlock(state);
    if (problem) throw new RunEnded('problem', problem);
    // IT routines can do work of their own.
    if (!this.hasRoutines) throw new RunEnded('finished');
  }
}
