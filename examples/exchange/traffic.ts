// The people on the lines. They know the exchange only by its tones, and each keeps a log of what was done and heard.
// They talk for seconds, not minutes, so that a short run holds many calls.

import { type Alarm, type Board, CPU_HZ } from '../../emulator/board/index.js';
import { type Random, seededRandom, type Weighted } from '../../properties/harness/generation/random.js';
import { attachToneSender, OFF_HOOK, ON_HOOK, type Scanner, type Tone } from './hardware.js';

/** To dial a whole number; or to dial part of one, and then stay on the line or hang up. */
export type Intent = 'dial' | 'dawdle' | 'abandon';

/** A call as its caller knows it. Times are T-states. */
export interface CallLog {
  readonly line: number;
  readonly intent: Intent;
  readonly number: readonly number[];
  readonly did: { readonly event: number; readonly at: number }[];
  readonly heard: { readonly tone: Tone; readonly at: number }[];
}

export interface TrafficPlan {
  readonly seed: number;
  readonly lines: number;
  readonly numberLength: number;
  /** Calls a second while all lines are idle. */
  readonly load: number;
  /** The T-state from which no call begins. */
  readonly until: number;
}

type Seconds = readonly [least: number, most: number];

const INTENTS: Weighted<Intent> = [
  [90, 'dial'],
  [5, 'dawdle'],
  [5, 'abandon'],
];
const REACTION: Seconds = [0.2, 0.5];
const BETWEEN_DIGITS: Seconds = [0.06, 0.2];
const CONVERSATION: Seconds = [1, 4];
const RANDOM_STEPS: number = 2 ** 24;

export class Traffic {
  /** In the order in which they began. */
  readonly calls: CallLog[] = [];
  /** Tones on a line that had no call. */
  strayTones: number = 0;
  mostTalking: number = 0;
  private readonly talking: Set<number> = new Set();
  private readonly callers: readonly Caller[];

  constructor(
    readonly board: Board,
    readonly scanner: Scanner,
    readonly plan: TrafficPlan,
  ) {
    // Each has its own random numbers, so that what a caller means to do does not depend on the exchange's timing.
    const seeds = seededRandom(plan.seed);
    this.callers = Array.from(
      { length: plan.lines },
      (_: unknown, line: number): Caller => new Caller(this, line, seededRandom(seeds.between(0, 2 ** 31 - 1))),
    );
    attachToneSender(board, (line: number, tone: Tone): void => this.play(line, tone));
  }

  /** Whether nobody will do anything more without a tone. */
  get still(): boolean {
    return this.callers.every(({ next }: Caller): boolean => next === null);
  }

  private play(line: number, tone: Tone): void {
    if (tone === 'through') this.mostTalking = Math.max(this.mostTalking, this.talking.add(line).size);
    else this.talking.delete(line);
    if (!this.callers[line]?.hear(tone)) this.strayTones += 1;
  }
}

class Caller {
  next: (() => void) | null = null;
  private readonly alarm: Alarm;
  private call: CallLog | null = null;

  constructor(
    private readonly traffic: Traffic,
    private readonly line: number,
    private readonly random: Random,
  ) {
    this.alarm = traffic.board.alarm((): void => {
      const action = this.next;
      this.next = null;
      action?.();
    });
    this.rest();
  }

  /** Gives false if the line had no call in which to hear the tone. */
  hear(tone: Tone): boolean {
    const { call } = this;
    if (call === null) return false;
    call.heard.push({ tone, at: this.now });
    if (tone === 'dial') this.after(REACTION, (): void => this.dial(call, 0));
    if (tone === 'through') this.after(CONVERSATION, (): void => this.act(call, ON_HOOK));
    if (tone === 'busy' || tone === 'reorder') this.after(REACTION, (): void => this.act(call, ON_HOOK));
    if (tone === 'release') this.rest();
    return true;
  }

  private get now(): number {
    return this.traffic.board.cpu.cycles;
  }

  /** The idle time is exponential, so calls arrive as a Poisson stream from the lines that are idle. */
  private rest(): void {
    const { lines, load, until } = this.traffic.plan;
    const seconds = (-Math.log(this.random.between(1, RANDOM_STEPS) / RANDOM_STEPS) * lines) / load;
    this.call = null;
    const due = this.now + Math.floor(seconds * CPU_HZ);
    if (due < until) this.at(due, (): void => this.lift());
  }

  private lift(): void {
    const { random, line, traffic } = this;
    const { numberLength } = traffic.plan;
    const intent = random.weighted(INTENTS);
    const length = intent === 'dial' ? numberLength : random.between(0, numberLength - 1);
    const number = Array.from({ length }, (): number => random.between(0, 9));
    this.call = { line, intent, number, did: [], heard: [] };
    traffic.calls.push(this.call);
    this.act(this.call, OFF_HOOK);
  }

  private dial(call: CallLog, place: number): void {
    const { number, intent } = call;
    if (place < number.length) this.act(call, number[place]);
    if (place + 1 < number.length) this.after(BETWEEN_DIGITS, (): void => this.dial(call, place + 1));
    else if (intent === 'abandon') this.after(REACTION, (): void => this.act(call, ON_HOOK));
  }

  private act(call: CallLog, event: number): void {
    call.did.push({ event, at: this.now });
    this.traffic.scanner.receive(this.line, event);
  }

  private after([least, most]: Seconds, action: () => void): void {
    this.at(this.now + this.random.between(Math.round(least * CPU_HZ), Math.round(most * CPU_HZ)), action);
  }

  private at(cycle: number, action: () => void): void {
    this.next = action;
    this.alarm.set(cycle);
  }
}
