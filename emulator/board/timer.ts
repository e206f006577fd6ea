// The 8253. Counter 0's output ticks RST 7.5; the other two can only be read. Every gate is tied high, so modes 1 and
// 5, which wait for a gate to rise, never start. A counter is worked out from the time, never stepped.

import type { Alarm } from './alarms.js';
import type { Device } from './device.js';
import { CPU_HZ, DEFAULT_TICK_MS, PORT, TIMER_HZ } from './layout.js';

const STATES_PER_COUNT: number = CPU_HZ / TIMER_HZ;
const ACCESS = { latch: 0, low: 1, high: 2, both: 3 } as const;
const MODE = { terminalCount: 0, oneShot: 1, rate: 2, squareWave: 3, strobe: 4, gatedStrobe: 5 } as const;

interface Counter {
  readonly mode: number;
  readonly access: number;
  readonly bcd: boolean;
  /** The count that it runs down from, and since when. Null while it waits for one. */
  readonly run: { readonly count: number; readonly since: number } | null;
  /** In the periodic modes, a count written during a period takes over at its end. */
  readonly nextRun: Counter['run'];
  readonly lowWritten: number | null;
  readonly lowRead: boolean;
  readonly latched: number | null;
}

type TimerState = readonly Counter[];

const UNSET: Counter = {
  mode: MODE.rate,
  access: ACCESS.both,
  bcd: false,
  run: null,
  nextRun: null,
  lowWritten: null,
  lowRead: false,
  latched: null,
};

export class Timer implements Device<TimerState> {
  private counters: TimerState = [UNSET, UNSET, UNSET];

  /** `rise` is set for the next rise of counter 0's output; its owner calls `scheduleAfter` when it rings. */
  constructor(
    private readonly now: () => number,
    private readonly rise: Alarm,
  ) {
    this.load(0, (DEFAULT_TICK_MS * TIMER_HZ) / 1000);
  }

  /** T-states from one tick to the next; null unless counter 0 runs in a periodic mode. */
  get period(): number | null {
    const counter = this.counters[0];
    const run = runAt(counter, this.now());
    return run && isPeriodic(counter) ? run.count * STATES_PER_COUNT : null;
  }

  read(port: number): number {
    if (port === PORT.timerControl) return 0xff;
    const index = port - PORT.counter0;
    const counter = this.counters[index];
    const value = counter.latched ?? valueAt(counter, this.now());
    const more = counter.access === ACCESS.both && !counter.lowRead;
    this.change(index, { lowRead: more, latched: more ? counter.latched : null });
    return more || counter.access === ACCESS.low ? value & 0xff : value >> 8;
  }

  write(port: number, value: number): void {
    if (port === PORT.timerControl) this.control(value);
    else this.writeCount(port - PORT.counter0, value);
    this.scheduleAfter(this.now());
  }

  scheduleAfter(cycle: number): void {
    this.rise.set(nextRise(this.counters[0], cycle));
  }

  /** Moves counter 0 on, as if it had been started this many T-states earlier. */
  advance(states: number): void {
    const run = runAt(this.counters[0], this.now());
    this.change(0, { run: run && { ...run, since: run.since - states }, nextRun: null });
    this.scheduleAfter(this.now());
  }

  save(): TimerState {
    return this.counters;
  }

  restore(state: TimerState): void {
    this.counters = state;
  }

  private control(word: number): void {
    const [index, access, mode] = [word >> 6, (word >> 4) & 3, (word >> 1) & 7];
    const counter = this.counters.at(index);
    if (counter === undefined) return;
    if (access === ACCESS.latch) this.change(index, { latched: counter.latched ?? valueAt(counter, this.now()) });
    // Modes 6 and 7 are 2 and 3.
    else this.change(index, { ...UNSET, access, mode: mode > 5 ? mode - 4 : mode, bcd: (word & 1) === 1 });
  }

  private writeCount(index: number, byte: number): void {
    const { access, lowWritten, bcd, mode, run } = this.counters[index];
    if (access === ACCESS.both && lowWritten === null) {
      this.change(index, { lowWritten: byte, run: mode === MODE.terminalCount ? null : run });
      return;
    }
    const word = access === ACCESS.low ? byte : (byte << 8) | (lowWritten ?? 0);
    this.load(index, (bcd ? fromBcd(word) : word) || modulus(bcd));
  }

  private load(index: number, count: number): void {
    const counter = this.counters[index];
    if (counter.mode === MODE.oneShot || counter.mode === MODE.gatedStrobe) return;
    const now = this.now();
    const running = isPeriodic(counter) ? runAt(counter, now) : null;
    this.change(index, {
      lowWritten: null,
      run: running ?? { count, since: now },
      nextRun: running && { count, since: nextRise(counter, now) },
    });
  }

  private change(index: number, changes: Partial<Counter>): void {
    this.counters = this.counters.with(index, { ...this.counters[index], ...changes });
  }
}

/** Whether this output sets counter 0. Latching it, in order to read it, does not. */
export function setsTick(port: number, value: number): boolean {
  return port === PORT.counter0 || (port === PORT.timerControl && value >> 6 === 0 && value >> 4 !== ACCESS.latch);
}

function isPeriodic({ mode }: Counter): boolean {
  return mode === MODE.rate || mode === MODE.squareWave;
}

function modulus(bcd: boolean): number {
  return bcd ? 10_000 : 0x10000;
}

function fromBcd(word: number): number {
  return (word >> 12) * 1000 + ((word >> 8) & 0xf) * 100 + ((word >> 4) & 0xf) * 10 + (word & 0xf);
}

function runAt({ run, nextRun }: Counter, cycle: number): Counter['run'] {
  return nextRun !== null && cycle >= nextRun.since ? nextRun : run;
}

function nextRise(counter: Counter, cycle: number): number {
  const run = runAt(counter, cycle);
  if (run === null) return Number.POSITIVE_INFINITY;
  const length = run.count * STATES_PER_COUNT;
  if (isPeriodic(counter)) return run.since + (Math.floor((cycle - run.since) / length) + 1) * length;
  // A strobe goes low at the terminal count and rises one clock later.
  const once = run.since + length + (counter.mode === MODE.strobe ? STATES_PER_COUNT : 0);
  return once > cycle ? once : Number.POSITIVE_INFINITY;
}

function valueAt(counter: Counter, cycle: number): number {
  const run = runAt(counter, cycle);
  if (run === null) return 0;
  const elapsed = Math.floor((cycle - run.since) / STATES_PER_COUNT);
  // A square wave counts down by twos, once in each half of its period.
  const counted = counter.mode === MODE.squareWave ? elapsed * 2 : elapsed;
  const limit = modulus(counter.bcd);
  const value = (run.count - (counted % (isPeriodic(counter) ? run.count : limit)) + limit) % limit;
  return counter.bcd ? Number.parseInt(String(value), 16) : value;
}
