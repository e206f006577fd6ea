// All that is checked in a run of an image whose description is known.

import type { Board } from '../../../emulator/board/index.js';
import type { InterruptSource, Stack } from '../../../emulator/cpu/index.js';
import type { BuiltImage } from '../../../impl/nucleus/build/description.js';
import { formatStep, type KernelState, type TaskState, type Wait } from '../../../model/vocabulary/index.js';
import { Blame } from './blame.js';
import { Breakpoints } from './breakpoints.js';
import { CpuContext, RunEnded } from './cpu-context.js';
import { Crossings } from './crossings.js';
import { Deadlocks } from './deadlock.js';
import { Episodes } from './episodes.js';
import type { Call } from './events.js';
import { HardwareContracts } from './hardware.js';
import { callsOnStack } from './post-mortem.js';
import { Program } from './program.js';
import type { Place, Problem, Usage } from './result.js';
import { Starvation } from './starvation.js';
import { UsageMeter } from './usage.js';
import { Watchdog } from './watchdog.js';

export class Checker {
  readonly context: CpuContext;
  readonly episodes: Episodes;
  readonly breakpoints: Breakpoints;
  readonly watchdog: Watchdog;
  readonly crossings: Crossings;
  readonly blame: Blame;
  readonly starvation: Starvation;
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
    this.crossings = new Crossings(this.context);
    this.blame = new Blame(this.context, this.crossings);
    this.breakpoints = new Breakpoints(this.context, this.episodes, this.crossings, this.blame);
    const hardware = new HardwareContracts(board, this.context);
    this.watchdog = new Watchdog(board, this.context, this.episodes, hardware);
    this.starvation = new Starvation(this.context);
    this.meter = new UsageMeter(this.context);
    this.hasRoutines = Object.values(deployment.interrupts ?? {}).some(Boolean);
    this.deadlocks = new Deadlocks(system, this.hasRoutines);
    this.episodes.observers.push(hardware, this.meter, this.deadlocks);
    this.episodes.onIdle = (): void => this.checkIdle();
  }

  interrupted(source: InterruptSource): void {
    if (source === 'rst65' || source === 'rst55') this.watchdog.lastDevice = source;
    this.crossings.interrupted();
  }

  /** The calls on the stack that the CPU is on and, if that is the nucleus's, on that of the running task. */
  calls(): Place[] {
    const { cpu, program, task, systemStack, guards } = this.context;
    const { start, end } = guards.stacks.current;
    const inner = cpu.sp === 0 ? [] : callsOnStack(cpu, program, Math.max(cpu.sp, start), end);
    const inTask = task === null && guards.stacks.current === systemStack && this.episodes.running;
    return inTask ? [...inner, ...this.callsOf(inTask)] : inner;
  }

  private callsOf(task: string): Place[] {
    const { cpu, program, taskStacks } = this.context;
    const stack = taskStacks.find(({ name }: Stack): boolean => name === task) as Stack;
    return callsOnStack(cpu, program, this.crossings.departureOf(stack)?.sp ?? stack.end, stack.end);
  }

  /** Tasks may be deadlocked while others go on. */
  deadlock(state: KernelState = this.episodes.model.state()): Problem | undefined {
    const tasks = this.deadlocks.find(state);
    if (tasks.length === 0) return undefined;
    const involved = tasks.map(({ name, wait }: TaskState) => {
      const { step, site } = this.context.calls.get(name) as Call;
      const holders = this.deadlocks.holders(wait as Wait, state);
      const held = holders.length > 0 ? `, held by ${holders.join(' and ')}` : '';
      const place = this.context.program.place(site);
      return { task: name, message: `waits in ${formatStep(step)}${held}`, place, calls: this.callsOf(name) };
    });
    const who = tasks.length === 1 ? `task ${tasks[0].name} is` : `${tasks.length} tasks are`;
    // The run ends before a routine that was meant to end such a wait has made its forbidden call.
    const unheld = tasks.some(({ wait }: TaskState) => this.deadlocks.holders(wait as Wait, state).length === 0);
    const hint = this.hasRoutines && unheld ? '; an IT routine cannot help, as it may call only IT$SIGN' : '';
    const message = `${who} deadlocked${hint}`;
    return { kind: 'deadlock', message, task: tasks[0].name, place: involved[0].place, involved };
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
