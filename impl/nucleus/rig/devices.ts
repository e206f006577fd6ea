// The outside world: ticks and signals that wait to be taken, and the lines that the nucleus raises and lowers.

import type { Cpu, InterruptSource } from '../../../emulator/cpu/index.js';
import { LINE_LEVELS, type LineLevel, type Status, type System } from '../../../model/vocabulary/index.js';
import { statusOf, Violation } from './calls.js';
import { PORT } from './firmware.js';
import type { Placement } from './placement.js';

export interface SignResult {
  readonly exchange: string;
  readonly status: Status;
}

export interface LineChange {
  readonly exchange: string;
  readonly line: LineLevel;
}

/** Its lists are replaced, never changed, so a shallow copy is a snapshot. */
export interface DevicesState {
  /** Ticks that wait for the RST 7.5 latch to be free. */
  ticks: number;
  /** The exchanges to signal, oldest first. The first holds its interrupt high until its IT$SIGN has returned. */
  requests: readonly number[];
  /** From a device's interrupt until its IT$SIGN has returned. */
  serving: boolean;
  /** By exchange, the level that its routines were last given. */
  levels: readonly number[];
  signs: readonly SignResult[];
  lines: readonly LineChange[];
}

export class Devices {
  state: DevicesState;
  private readonly indices: ReadonlyMap<string, number>;

  constructor(
    private readonly cpu: Cpu,
    private readonly system: System,
    private readonly placement: Placement,
    private readonly systemStack: number,
  ) {
    const levels = system.exchanges.map((): number => 0);
    this.state = { ticks: 0, requests: [], serving: false, levels, signs: [], lines: [] };
    this.indices = new Map(system.exchanges.map(({ name }: { name: string }, at: number) => [name, at] as const));
  }

  raiseTick(): void {
    if (this.cpu.interrupts.rst75) this.state.ticks += 1;
    else this.cpu.interrupts.pulseRst75();
  }

  interruptTaken(source: InterruptSource): void {
    const { state } = this;
    if (state.serving) throw new Violation('took an interrupt before the IT routine of the last one had run');
    if (source !== 'rst75') state.serving = true;
    else if (state.ticks > 0) {
      state.ticks -= 1;
      this.cpu.interrupts.pulseRst75();
    }
  }

  indexOf(exchange: string): number {
    return this.indices.get(exchange) as number;
  }

  raiseSign(exchange: string): void {
    this.setRequests([...this.state.requests, this.indexOf(exchange)]);
  }

  get waiting(): boolean {
    return this.cpu.interrupts.rst75 || this.state.requests.length > 0;
  }

  /** The token for an IT routine to signal. */
  read(port: number): number {
    this.checkContext('an IT routine');
    const exchange = this.firstRequest();
    if ((port & ~1) !== this.routineOf(exchange)) throw new Violation('called the IT routine of the other interrupt');
    return (this.placement.tokens.get(this.system.exchanges[exchange].name) as number) >> (port & 1 ? 8 : 0);
  }

  signed(): void {
    const { state } = this;
    this.checkContext('an IT routine');
    const { name } = this.system.exchanges[this.firstRequest()];
    state.signs = [...state.signs, { exchange: name, status: statusOf('IT$SIGN', this.cpu.a) }];
    state.serving = false;
    this.setRequests(state.requests.slice(1));
  }

  /** A disable or enable routine has been called, for the signal being served or else for a call on this exchange. */
  lineSet(called: string | undefined): void {
    const { state, cpu } = this;
    this.checkContext('a disable or enable routine');
    if (!state.serving && called === undefined) throw new Violation("called a user's routine for no reason");
    const exchange = state.serving ? this.firstRequest() : this.indexOf(called as string);
    const { name } = this.system.exchanges[exchange];
    const level = cpu.bc & 0xff;
    if (level >= LINE_LEVELS.length) throw new Violation(`gave the line of ${name} the level ${level}`);
    if (level === state.levels[exchange])
      throw new Violation(`called a routine of ${name} though its line had not changed`);
    const routine = level < state.levels[exchange] ? 'disable' : 'enable';
    // PC is past the routine's first instruction, an OUT.
    if (cpu.pc - 2 !== this.placement.exchanges[exchange][routine]) {
      throw new Violation(`called another routine than the ${routine} routine of ${name}`);
    }
    state.levels = state.levels.with(exchange, level);
    state.lines = [...state.lines, { exchange: name, line: LINE_LEVELS[level] }];
  }

  private checkContext(routine: string): void {
    if (this.cpu.interrupts.enabled) throw new Violation(`let ${routine} run with interrupts on`);
    if (this.cpu.sp < this.systemStack) throw new Violation(`let ${routine} run on a task's stack`);
  }

  private firstRequest(): number {
    if (this.state.requests.length === 0) throw new Violation('called an IT routine with no interrupt');
    return this.state.requests[0];
  }

  /** Exchanges take the two interrupts by turns, and not always from the same one. */
  private routineOf(exchange: number): number {
    return (exchange + this.system.tasks.length) % 2 === 0 ? PORT.rst55 : PORT.rst65;
  }

  private setRequests(requests: readonly number[]): void {
    const routine = requests.length > 0 ? this.routineOf(requests[0]) : null;
    this.state.requests = requests;
    this.cpu.interrupts.rst55 = routine === PORT.rst55;
    this.cpu.interrupts.rst65 = routine === PORT.rst65;
  }
}
