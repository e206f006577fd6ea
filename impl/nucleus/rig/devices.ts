// The outside world: ticks and signals that wait to be taken, and the lines that the nucleus raises and lowers.

import type { Cpu, InterruptSource } from '../../../emulator/cpu/index.js';
import {
  type DeviceVector,
  type Environment,
  LINE_LEVELS,
  type LineLevel,
  type Status,
  type System,
} from '../../../model/vocabulary/index.js';
import { MASK } from '../hardware.js';
import { statusOf, Violation } from './calls.js';
import type { Eprom } from './eprom.js';
import { PORT } from './firmware.js';
import type { Placement } from './placement.js';
import { masksAtBoot, UserRoutines } from './routines.js';

export interface SignResult {
  readonly exchange: string;
  readonly status: Status;
}

export interface LineChange {
  readonly exchange: string;
  readonly line: LineLevel;
}

/** A device's wish for an interrupt. It holds its vector high until its routine has signalled all these exchanges. */
interface Request {
  readonly vector: DeviceVector;
  readonly exchanges: readonly number[];
}

/** Its lists are replaced, never changed, so a shallow copy is a snapshot. */
export interface DevicesState {
  /** Ticks that wait for the RST 7.5 latch to be free. */
  ticks: number;
  /** Oldest first. */
  requests: readonly Request[];
  /** From a device's interrupt until its last IT$SIGN has returned. */
  serving: DeviceVector | null;
  /** SP in the IT routine, before it made room on the stack. */
  routineSp: number;
  /** When it called IT$SIGN, in the nucleus's T-states. */
  signBegan: number;
  /** As Wboot was told to set them, and as the routines have changed them since. */
  masks: number;
  /** By exchange, the level that its routines were last given. */
  levels: readonly number[];
  signs: readonly SignResult[];
  lines: readonly LineChange[];
}

export class Devices {
  state: DevicesState;
  private readonly indices: ReadonlyMap<string, number>;
  private readonly routines: UserRoutines;

  constructor(
    private readonly cpu: Cpu,
    private readonly system: System,
    private readonly placement: Placement,
    private readonly eprom: Eprom,
    private readonly environment: Environment,
  ) {
    const levels = system.exchanges.map((): number => 0);
    const masks = masksAtBoot(environment);
    this.routines = new UserRoutines(cpu, eprom, environment);
    this.state = {
      ticks: 0,
      requests: [],
      serving: null,
      routineSp: 0,
      signBegan: 0,
      masks,
      levels,
      signs: [],
      lines: [],
    };
    this.indices = new Map(system.exchanges.map(({ name }: { name: string }, at: number) => [name, at] as const));
  }

  raiseTick(): void {
    if (this.cpu.interrupts.rst75) this.state.ticks += 1;
    else this.cpu.interrupts.pulseRst75();
  }

  interruptTaken(source: InterruptSource): void {
    const { state } = this;
    if (state.serving) throw new Violation('took an interrupt before the IT routine of the last one had run');
    if (source !== 'rst75') state.serving = source as DeviceVector;
    else if (state.ticks > 0) {
      state.ticks -= 1;
      this.cpu.interrupts.pulseRst75();
    }
  }

  indexOf(exchange: string): number {
    return this.indices.get(exchange) as number;
  }

  /** One interrupt, whose routine signals these in turn. */
  raiseSigns(names: readonly string[]): void {
    const exchanges = names.map((name: string): number => this.indexOf(name));
    const request = { vector: this.vectorOf(exchanges[0]), exchanges };
    const silent = this.environment.silentInterrupts
      ? [{ vector: this.vectorOf(exchanges[0] + 1), exchanges: [] }]
      : [];
    this.setRequests([...this.state.requests, request, ...silent]);
  }

  /** An interrupt whose routine signals nothing. `turn` chooses its vector. */
  raiseSilent(turn: number): void {
    this.setRequests([...this.state.requests, { vector: this.vectorOf(turn), exchanges: [] }]);
  }

  get waiting(): boolean {
    return this.cpu.interrupts.rst75 || this.state.requests.length > 0;
  }

  /** The token for an IT routine to signal. */
  read(port: number): number {
    const { state } = this;
    this.checkContext('an IT routine');
    const vector = (port & ~1) === PORT.rst55 ? 'rst55' : 'rst65';
    if (state.masks & MASK[vector]) throw new Violation('called the IT routine of an interrupt that is masked');
    state.serving ??= vector;
    if (state.serving !== vector) throw new Violation('called the IT routine of the other interrupt');
    const { exchanges } = this.served();
    if (exchanges.length === 0) {
      this.routines.jump('USER_CLOBBER');
      this.endRequest();
      return this.cpu.a;
    }
    const token = this.placement.tokens.get(this.system.exchanges[exchanges[0]].name) as number;
    if ((port & 1) === 0) return token;
    state.routineSp = this.cpu.sp;
    state.signBegan = this.cpu.cycles - this.cpu.userCycles;
    return this.routines.prepareSign(token);
  }

  signed(): void {
    const { state } = this;
    this.checkContext('an IT routine');
    const served = this.served();
    const { name } = this.system.exchanges[served.exchanges[0]];
    state.signs = [...state.signs, { exchange: name, status: statusOf('IT$SIGN', this.cpu.a) }];
    if (this.environment.fillsStack) this.cpu.sp = state.routineSp;
    if (served.exchanges.length > 1) {
      const rest = { vector: served.vector, exchanges: served.exchanges.slice(1) };
      state.requests = state.requests.with(state.requests.indexOf(served), rest);
      this.routines.signAgain(served.vector, state.signBegan);
    } else this.endRequest();
  }

  /** A disable or enable routine has been called, for the signal being served or else for a call on this exchange. */
  lineSet(called: string | undefined): void {
    const { state, cpu } = this;
    this.checkContext('a disable or enable routine');
    if (!state.serving && called === undefined) throw new Violation("called a user's routine for no reason");
    if (!state.serving) this.routines.requireRoom();
    const exchange = state.serving ? this.served().exchanges[0] : this.indexOf(called as string);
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
    this.leaveRoutine();
  }

  private checkContext(routine: string): void {
    if (this.cpu.interrupts.enabled) throw new Violation(`let ${routine} run with interrupts on`);
    if (this.cpu.sp < this.eprom.layout.SYSTEM_STACK) throw new Violation(`let ${routine} run on a task's stack`);
  }

  /** The oldest request on the vector that is being served. */
  private served(): Request {
    const request = this.state.requests.find(({ vector }: Request): boolean => vector === this.state.serving);
    if (request === undefined) throw new Violation('called an IT routine with no interrupt');
    return request;
  }

  private endRequest(): void {
    const { state } = this;
    this.setRequests(state.requests.toSpliced(state.requests.indexOf(this.served()), 1));
    state.serving = null;
    this.leaveRoutine();
  }

  private leaveRoutine(): void {
    this.routines.leave();
    this.state.masks ^= this.routines.toggled;
    this.driveVectors();
  }

  /** Exchanges take the two interrupts by turns, and not always from the same one. */
  private vectorOf(exchange: number): DeviceVector {
    return this.environment.vector ?? ((exchange + this.system.tasks.length) % 2 === 0 ? 'rst55' : 'rst65');
  }

  private setRequests(requests: readonly Request[]): void {
    this.state.requests = requests;
    this.driveVectors();
  }

  /** A device asks for as long as its vector is masked. RIM shows that, and the nucleus must not act on it. */
  driveVectors(): void {
    const { interrupts } = this.cpu;
    const { requests, masks } = this.state;
    const raised = this.environment.bothVectors ? requests.length : Math.min(1, requests.length);
    interrupts.rst55 = (masks & MASK.rst55) !== 0;
    interrupts.rst65 = (masks & MASK.rst65) !== 0;
    for (let at = 0; at < raised; at++) interrupts[requests[at].vector] = true;
  }
}
