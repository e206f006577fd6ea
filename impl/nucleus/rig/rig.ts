// One system on the nucleus. It takes whole steps like any kernel, or runs instruction by instruction while ticks and
// signals are raised at will.

import { type Cpu, type CpuSnapshot, type InterruptSource, restoreCpu, saveCpu } from '../../../emulator/cpu/index.js';
import {
  type Environment,
  type ExecutedLine,
  type InspectableInstance,
  type Interrupt,
  type KernelState,
  LINE_LEVELS,
  type Observation,
  type Return,
  type Step,
  type System,
  signalsOf,
  type TaskCall,
} from '../../../model/vocabulary/index.js';
import { Decoder } from '../decode/decoder.js';
import { MASK, TIMER_SET_AGAIN, wrongMasks } from '../hardware.js';
import { refuseInterruptSend, refuseOtherRules } from '../own-rules.js';
import { Agents, type AgentsSnapshot, NOBODY } from './agents.js';
import { Calls, Violation } from './calls.js';
import { Devices, type DevicesState, type LineChange, type SignResult } from './devices.js';
import { PORT } from './firmware.js';
import { place, scramble } from './placement.js';
import type { TargetBoard } from './target-board.js';
import type { SavedRam } from './used-ram.js';

/** All that was seen since the last step or `finish`, each list in order. */
export interface Outcome {
  readonly running: string | null;
  readonly returns: readonly Return[];
  readonly signs: readonly SignResult[];
  readonly lines: readonly LineChange[];
}

export interface RigSnapshot {
  readonly cpu: CpuSnapshot;
  readonly ram: SavedRam;
  readonly agents: AgentsSnapshot;
  readonly devices: DevicesState;
  readonly settled: boolean;
  readonly limit: number;
}

/** In the operand of SIM: reset the RST 7.5 latch, and set the masks. */
const SET_MASKS = 0x18;
const ALL = Number.POSITIVE_INFINITY;
const NO_ITEMS: readonly never[] = [];

export class Rig implements InspectableInstance<RigSnapshot> {
  /** For looking at: `pc`, `cycles`, `interrupts.open`, `interruptsOff.longest`. */
  readonly cpu: Cpu;
  /** Whether all that was begun is done, and the CPU idles or its task waits for a command. */
  settled: boolean = false;
  /** Each object's, by its name. */
  readonly tokens: ReadonlyMap<string, number>;
  private readonly agents: Agents;
  private readonly devices: Devices;
  private readonly decoder: Decoder;
  /** T-states that one event may take before it counts as an endless loop: many times the worst case. */
  private readonly allowance: number;
  private limit: number;
  private booted: boolean = false;

  /** Boots the system. `period` is the 8253's count for a tick. */
  constructor(
    readonly target: TargetBoard,
    private readonly system: System,
    period: number,
    entry: string = 'AGENT_START',
    private readonly environment: Environment = {},
  ) {
    refuseOtherRules(system);
    const { board, eprom, cpu } = target;
    eprom.arrange(environment);
    const { layout } = eprom;
    const placement = place(system, eprom, eprom.label(entry), environment);
    const calls = new Calls(target.routines, (address: number) => eprom.moved(address), placement.tokens, system);
    this.cpu = cpu;
    this.tokens = placement.tokens;
    this.agents = new Agents(board, system, placement.tasks, calls, layout.WB_RETURNED);
    this.devices = new Devices(cpu, system, placement, eprom, environment);
    this.decoder = new Decoder(cpu.memory, layout, system, placement.tokens);
    this.allowance = 30_000 + 300 * system.priorities + 200 * system.tasks.length * (20 + system.tasks.length);
    this.limit = this.allowance + 5000 * placement.tokens.size + 200_000 * (system.exchanges.length + 1);
    target.host = { read: (port: number): number => this.read(port), write: (port: number): void => this.write(port) };
    cpu.onInterrupt = (source: InterruptSource): void => this.interruptTaken(source);
    board.onTimerSet = (): void => {
      if (this.booted) throw new Violation(TIMER_SET_AGAIN);
    };
    target.powerOn(system, placement, { sim: SET_MASKS | this.devices.state.masks, period });
    this.devices.driveVectors();
  }

  step(step: Step): Observation {
    this.target.trace.length = 0;
    this.interruptSilently();
    for (let left = step.op === 'tick' ? (step.times ?? 1) : 1; left > 0; left--) {
      this.begin(step);
      this.advance(ALL);
    }
    if ('exchange' in step) this.checkLine(this.devices.indexOf(step.exchange));
    const { running, returns, signs, lines } = this.takeOutcome();
    if (lines.length > 1) throw this.target.blame(new Violation('changed a line twice in one step'));
    if (signs.length === 0)
      return lines.length === 0 ? { running, returns } : { running, returns, line: lines[0].line };
    const sign = signs[0].status;
    return lines.length === 0 ? { running, returns, sign } : { running, returns, sign, line: lines[0].line };
  }

  /**
   * Starts a step and runs nothing. One tick or signal may be raised at any time, and waits until the CPU takes it. A
   * call needs a settled rig, and goes to its running task, which makes it when it next runs.
   */
  begin(step: Step | Interrupt): void {
    refuseInterruptSend(step as Step);
    const signals = step.op === 'IT$SIGN' ? signalsOf(step) : NO_ITEMS;
    if (step.op === 'tick') this.devices.raiseTick();
    else if (step.op === 'IT$SIGN') this.devices.raiseSigns(signals);
    else if (this.agents.resting === NOBODY) return;
    else this.agents.give(this.agents.resting, step);
    this.unsettle();
    for (let more = signals.length - 1; more > 0; more--) this.unsettle();
  }

  /** If the environment has them, runs an interrupt whose routine signals nothing. The rig must be settled. */
  interruptSilently(): void {
    if (!this.environment.silentInterrupts) return;
    this.devices.raiseSilent(scramble(this.cpu.cycles));
    this.unsettle();
    this.advance(ALL);
  }

  /** Has any task without an unanswered call make one when it next runs. */
  assign(task: number, call: TaskCall): void {
    this.agents.give(task, call);
    this.unsettle();
  }

  /** Lets the rig run on, with time for one more event. */
  unsettle(): void {
    this.limit = (this.settled ? this.cpu.cycles : this.limit) + this.allowance;
    this.settled = false;
    this.agents.resting = NOBODY;
  }

  /** Runs `count` instructions, or until settled. Taking an interrupt counts as one. */
  advance(count: number = 1): void {
    if (this.settled) return;
    try {
      const idle = this.target.run(this.limit, count);
      this.settled = idle || this.agents.resting !== NOBODY;
      if (this.settled) this.checkInterrupts();
    } catch (error) {
      throw this.target.blame(error);
    }
  }

  /** Runs until settled. */
  finish(): Outcome {
    this.advance(ALL);
    for (let exchange = 0; exchange < this.system.exchanges.length; exchange++) this.checkLine(exchange);
    return this.takeOutcome();
  }

  /** The tasks whose last call has not returned to them: they wait, or were preempted before or after making it. */
  unanswered(): string[] {
    return this.agents.unanswered();
  }

  /** The instructions of the nucleus that the last `step` ran, also if it failed. Of a long one, the last thousands. */
  executed(): ExecutedLine[] {
    return this.target.executed();
  }

  /** Of a settled rig. */
  state(): KernelState {
    return this.decoder.state();
  }

  /** At any instruction, but not with the timer free-running. */
  save(): RigSnapshot {
    const { settled, limit } = this;
    const devices = { ...this.devices.state };
    return {
      cpu: saveCpu(this.cpu, 0, 0),
      ram: this.target.ram.save(),
      agents: this.agents.save(),
      devices,
      settled,
      limit,
    };
  }

  restore(snapshot: RigSnapshot): void {
    restoreCpu(this.cpu, snapshot.cpu);
    this.target.ram.restore(snapshot.ram);
    this.agents.restore(snapshot.agents);
    this.devices.state = { ...snapshot.devices };
    this.settled = snapshot.settled;
    this.limit = snapshot.limit;
    this.target.trace.length = 0;
  }

  private takeOutcome(): Outcome {
    const { returns, resting } = this.agents;
    const { state } = this.devices;
    const { signs, lines } = state;
    this.agents.returns = NO_ITEMS;
    state.signs = NO_ITEMS;
    state.lines = NO_ITEMS;
    return { running: resting === NOBODY ? null : this.system.tasks[resting].name, returns, signs, lines };
  }

  private interruptTaken(source: InterruptSource): void {
    // If a masked device gets through, the fault is in the SIM that let it.
    if (this.devices.state.masks & MASK[source as keyof typeof MASK]) this.checkMasks();
    this.devices.interruptTaken(source);
  }

  private checkInterrupts(): void {
    this.booted = true;
    this.checkMasks();
    if (this.devices.waiting) throw new Violation('left an interrupt masked');
  }

  private checkMasks(): void {
    const wrong = wrongMasks(this.cpu.interrupts.masks, this.devices.state.masks);
    if (wrong !== undefined) throw new Violation(wrong, this.target.lastSim);
  }

  private checkLine(exchange: number): void {
    const line = this.decoder.line(exchange);
    if (line === LINE_LEVELS[this.devices.state.levels[exchange]]) return;
    const { name } = this.system.exchanges[exchange];
    throw this.target.blame(new Violation(`did not tell the routines of ${name} that its line is ${line}`));
  }

  private read(port: number): number {
    return port >= PORT.rst55 && port < PORT.stacked ? this.devices.read(port) : this.agents.read(port);
  }

  private write(port: number): void {
    if (port === PORT.signed) this.devices.signed();
    else if (port !== PORT.line) this.agents.write(port);
    else this.devices.lineSet(this.agents.exchangeOf(this.cpu.memory[this.target.firmware.layout.RUNNING] - 1));
  }
}
