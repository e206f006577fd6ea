// The CPU with its EPROM, RAM, timer and service line, and room for other devices.

import { Cpu, type CpuSnapshot, hex, restoreCpu, type StopReason, saveCpu } from '../cpu/index.js';
import { type Alarm, Alarms, NEVER } from './alarms.js';
import type { Device, InterruptLine, LevelInput } from './device.js';
import { PORT, RAM_START } from './layout.js';
import { Serial } from './serial.js';
import { setsTick, Timer } from './timer.js';

export interface BoardOptions {
  /** False cuts the wire from the 8253 to RST 7.5, so that ticks come only from `tick`. */
  readonly timer?: boolean;
}

export interface BoardSnapshot {
  readonly cpu: CpuSnapshot;
  readonly alarms: readonly number[];
  readonly raised: Readonly<Record<LevelInput, number>>;
  readonly ticks: number;
  readonly devices: readonly unknown[];
}

const UNWIRED: Alarm = { set: (): void => {}, cancel: (): void => {} };

export class Board {
  readonly cpu: Cpu = new Cpu({
    read: (port: number): number => this.deviceAt(port, null)?.read?.(port) ?? 0xff,
    write: (port: number, value: number): void => {
      this.deviceAt(port, value)?.write?.(port, value);
      if (setsTick(port, value)) this.onTimerSet?.();
    },
  });
  readonly timer: Timer;
  readonly serial: Serial;
  /** Pulses on RST 7.5 so far. */
  ticks: number = 0;
  /** T-states skipped while the CPU was halted. Not part of a snapshot. */
  idleCycles: number = 0;
  /** Called after each tick. Like any handler, it may call `stop`. */
  onTick: (() => void) | null = null;
  /** Called when the CPU has written the mode or the count of the counter that ticks. */
  onTimerSet: (() => void) | null = null;
  /** Called before a device gets an OUT, with its value, or an IN, with null. */
  onPort: ((port: number, written: number | null) => void) | null = null;
  /** Takes the place of the wire from the 8253 to RST 7.5: it hears of each pulse, and calls `tick` when it likes. */
  onTimerPulse: (() => void) | null = null;
  private readonly alarms: Alarms = new Alarms((cycle: number): void => this.cpu.stopBy(cycle));
  private readonly ports: (Device | undefined)[] = new Array(0x100).fill(undefined);
  private readonly devices: Device[] = [];
  /** For each input, a bit for each line that holds it high. */
  private raised: Record<LevelInput, number> = { rst65: 0, rst55: 0 };
  private lineCount: number = 0;
  private stopped: boolean = false;
  private readonly atPowerOn: BoardSnapshot;

  constructor({ timer = true }: BoardOptions = {}) {
    const now = (): number => this.cpu.cycles;
    const rise = (due: number): void => {
      this.timer.scheduleAfter(due);
      if (this.onTimerPulse === null) this.tick();
      else this.onTimerPulse();
    };
    this.cpu.romSize = RAM_START;
    this.timer = new Timer(now, timer ? this.alarm(rise) : UNWIRED);
    this.timer.scheduleAfter(0);
    const arrival = this.alarm((): void => this.serial.deliver());
    this.serial = new Serial(now, arrival);
    this.attach(PORT.counter0, 4, this.timer);
    this.attach(PORT.serialData, 2, this.serial);
    this.atPowerOn = this.save(RAM_START);
  }

  /** Copies bytes into EPROM, or RAM, past all guards. */
  load(bytes: ArrayLike<number>, address: number = 0): void {
    this.cpu.memory.set(bytes, address);
  }

  /** Puts a device on `count` ports. A port with none reads 0FFH. */
  attach(firstPort: number, count: number, device: Device): void {
    for (let port = firstPort; port < firstPort + count; port++) {
      if (this.ports[port] !== undefined) throw new Error(`Port ${hex(port, 2)} already has a device.`);
    }
    this.ports.fill(device, firstPort, firstPort + count);
    if (!this.devices.includes(device)) this.devices.push(device);
  }

  /** A new output to RST 6.5 or 5.5. */
  line(input: LevelInput): InterruptLine {
    if (this.lineCount === 32) throw new Error('A board takes at most 32 interrupt lines.');
    const bit = 1 << this.lineCount++;
    return {
      set: (level: boolean): void => {
        this.raised[input] = level ? this.raised[input] | bit : this.raised[input] & ~bit;
        this.cpu.interrupts[input] = this.raised[input] !== 0;
      },
    };
  }

  /** A new alarm, not yet set. Make it once and set it often. The action gets the T-state for which it was set. */
  alarm(action: (due: number) => void): Alarm {
    return this.alarms.create(action);
  }

  tick(): void {
    this.cpu.interrupts.pulseRst75();
    this.ticks += 1;
    this.onTick?.();
  }

  /**
   * As `Cpu.run`, with the alarms. A halted CPU skips ahead to the next one; 'halt' means that none is set, and so
   * that only the host can wake it.
   */
  run(until: number = NEVER, count: number = NEVER): StopReason {
    const { cpu, alarms } = this;
    const last = cpu.instructions + count;
    this.stopped = false;
    for (;;) {
      alarms.ringUpTo(cpu.cycles);
      if (this.stopped) return 'stopped';
      const reason = cpu.run(Math.min(until, alarms.next), last - cpu.instructions);
      if (reason === 'halt' && alarms.next !== NEVER) this.idleUntil(Math.min(until, alarms.next));
      else if (reason !== 'time' || cpu.cycles >= until) return reason;
    }
  }

  /** For handlers and alarms: ends the run before the next instruction. */
  stop(): void {
    this.stopped = true;
    this.cpu.stop();
  }

  /** Time, CPU, timer, serial line, alarms and interrupt lines as at power-on. Memory and guards stay as they are. */
  reset(): void {
    this.restore(this.atPowerOn);
  }

  /** Keeps the RAM below `ramEnd`. */
  save(ramEnd: number = 0x10000): BoardSnapshot {
    return {
      cpu: saveCpu(this.cpu, RAM_START, ramEnd),
      alarms: this.alarms.save(),
      raised: { ...this.raised },
      ticks: this.ticks,
      devices: this.devices.map((device: Device): unknown => device.save?.()),
    };
  }

  restore(snapshot: BoardSnapshot): void {
    restoreCpu(this.cpu, snapshot.cpu);
    this.alarms.restore(snapshot.alarms);
    this.raised = { ...snapshot.raised };
    this.ticks = snapshot.ticks;
    for (let at = 0; at < snapshot.devices.length; at++) this.devices[at].restore?.(snapshot.devices[at]);
  }

  private idleUntil(cycle: number): void {
    this.idleCycles += cycle - this.cpu.cycles;
    this.cpu.cycles = cycle;
  }

  /** An alarm that fell due during the IN or OUT rings first, so that the device is up to date. */
  private deviceAt(port: number, written: number | null): Device | undefined {
    this.alarms.ringUpTo(this.cpu.cycles);
    this.onPort?.(port, written);
    return this.ports[port];
  }
}

/** A board, or something that drives one. */
export interface Runnable {
  readonly cpu: { cycles: number };
  run(until: number): StopReason;
}

/**
 * Runs boards side by side up to a T-state, none getting much more than `quantum` ahead of another. So what one sends
 * to another keeps its order in time if it takes longer than that to arrive. Returns the first that stops early.
 */
export function runTogether<T extends Runnable>(
  boards: readonly T[],
  until: number,
  quantum: number,
): { readonly board: T; readonly reason: StopReason } | null {
  let horizon = Math.min(...boards.map(({ cpu }: T): number => cpu.cycles));
  while (horizon < until) {
    horizon = Math.min(horizon + quantum, until);
    for (const board of boards) {
      const reason = board.run(horizon);
      // Another board may yet wake it, so its time goes on.
      if (reason === 'halt') board.cpu.cycles = horizon;
      else if (reason !== 'time') return { board, reason };
    }
  }
  return null;
}
