// All that is checked in a run of an image whose description is known.

import { type Board, CPU_HZ } from '../../emulator/board/index.js';
import type { BuiltImage } from '../../impl/nucleus/build/description.js';
import { formatStep, type KernelState, type TaskState, type Wait } from '../../model/vocabulary/index.js';
import { Deadlocks } from './deadlock.js';
import { RunEnded } from './ending.js';
import { Episodes } from './episodes.js';
import type { Call } from './events.js';
import { Program } from './program.js';
import type { Problem, Usage } from './result.js';
import { Scene } from './scene.js';
import { UsageMeter } from './usage.js';
import { Watcher } from './watcher.js';

/** The nucleus's longest piece of work, a boot with 255 tasks, takes a small part of this. */
const STALL_SECONDS: number = 5;

export class Checker {
  readonly scene: Scene;
  readonly episodes: Episodes;
  readonly watcher: Watcher;
  readonly meter: UsageMeter;
  private readonly deadlocks: Deadlocks;
  private readonly hasRoutines: boolean;
  private pulsesLost: number = 0;

  constructor(
    private readonly board: Board,
    image: BuiltImage,
  ) {
    const { system, deployment } = image.description;
    this.scene = new Scene(board.cpu, new Program(image));
    this.episodes = new Episodes(this.scene);
    this.watcher = new Watcher(this.scene, this.episodes);
    this.meter = new UsageMeter(this.scene);
    this.hasRoutines = Object.values(deployment.interrupts ?? {}).some(Boolean);
    this.deadlocks = new Deadlocks(system, this.hasRoutines);
    this.episodes.observers.push(this.meter, this.deadlocks);
    this.episodes.onIdle = (): void => this.checkIdle();
  }

  get booted(): boolean {
    return this.episodes.restedAt !== null;
  }

  /** At each pulse of the timer, which comes even when the nucleus does not take it. */
  checkProgress(): void {
    const { cpu } = this.board;
    // Wboot drops the pulses that came before it set the timer.
    if (!this.booted) this.pulsesLost = cpu.interrupts.lostPulses;
    if (cpu.interrupts.lostPulses > this.pulsesLost) throw this.lostTick();
    if (cpu.cycles - (this.episodes.restedAt ?? 0) > STALL_SECONDS * CPU_HZ) throw this.stall();
  }

  /** Tasks may be deadlocked while others go on. */
  deadlock(state: KernelState = this.episodes.judge.state()): Problem | undefined {
    const tasks = this.deadlocks.find(state);
    if (tasks.length === 0) return undefined;
    const involved = tasks.map(({ name, wait }: TaskState) => {
      const { step, site } = this.scene.calls.get(name) as Call;
      const holders = this.deadlocks.holders(wait as Wait, state);
      const held = holders.length > 0 ? `, held by ${holders.join(' and ')}` : '';
      return { task: name, message: `waits in ${formatStep(step)}${held}`, place: this.scene.program.place(site) };
    });
    const who = tasks.length === 1 ? `task ${tasks[0].name} is` : `${tasks.length} tasks are`;
    return { kind: 'deadlock', message: `${who} deadlocked`, task: tasks[0].name, place: involved[0].place, involved };
  }

  usage(): Usage {
    return this.meter.usage(this.episodes.judge.state(), this.board.idleCycles, this.episodes.overlaps);
  }

  private checkIdle(): void {
    const state = this.episodes.judge.state();
    if (!this.deadlocks.standstill(state)) return;
    const problem = this.deadlock(state);
    if (problem) throw new RunEnded('problem', problem);
    // IT routines can do work of their own.
    if (!this.hasRoutines) throw new RunEnded('finished');
  }

  private lostTick(): RunEnded {
    const { scene } = this;
    const { halted, interrupts, pc } = scene.cpu;
    const address = halted ? pc - 1 : pc;
    const byProgram = scene.isUsers(address) || scene.task !== null || interrupts.enabled;
    if (!byProgram)
      return scene.problem('nucleus-fault', 'the nucleus lost a tick, with interrupts off', null, address);
    if (halted && !interrupts.enabled && scene.task !== null) return new RunEnded('halted');
    const how = interrupts.enabled ? 'ran with RST 7.5 masked' : 'kept interrupts off';
    return scene.misuse('lost-tick', `${how} for so long that a tick was lost`, address);
  }

  private stall(): RunEnded {
    const { scene } = this;
    const { interrupts, pc } = scene.cpu;
    const source = (['rst65', 'rst55'] as const).find((input) => interrupts[input]);
    const routine = source && scene.program.description.deployment.interrupts?.[source];
    if (!routine || !this.booted) {
      return scene.problem('nucleus-fault', `the nucleus let no task run for ${STALL_SECONDS} s`, null, pc);
    }
    const message = `${routine} was called without a break for ${STALL_SECONDS} s; does it clear its device's request?`;
    return scene.problem('interrupt-storm', message, null, scene.program.symbol(routine) ?? pc);
  }
}
