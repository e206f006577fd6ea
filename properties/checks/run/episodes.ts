// Gathers events until the nucleus is at rest, and then has that episode checked against the model.

import { Decoder } from '../../../impl/nucleus/decode/decoder.js';
import { formatStep, KernelFault, type KernelState } from '../../../model/vocabulary/index.js';
import type { CpuContext } from './cpu-context.js';
import type { Call, Episode, Interrupt, RunObserver } from './events.js';
import { isAmbiguous, ModelCheck } from './model-check.js';

/**
 * Results, line changes and who runs are checked after every episode. Comparing whole states costs time by the object,
 * so in a large system it is done every so many episodes, and whenever events overlapped.
 */
const OBJECTS_PER_EPISODE: number = 16;

export class Episodes {
  readonly model: ModelCheck;
  readonly observers: RunObserver[] = [];
  /** Called when the CPU has come to idle. */
  onIdle: (() => void) | null = null;
  /** The T-state at which the nucleus was last at rest; null until it has booted. */
  restedAt: number | null = null;
  running: string | null = null;
  overlaps: number = 0;
  /** When the nucleus last took up a tick that had found it busy. */
  tookUpTickAt: number = 0;
  /** The interrupts of the present episode. */
  interrupts: Interrupt[] = [];
  /** Of those, the ticks that found the nucleus busy and that it has not yet taken up. */
  private deferred: Interrupt[] = [];
  private readonly decoder: Decoder;
  private untilComparison: number = 0;

  constructor(private readonly context: CpuContext) {
    const { layout, description } = context.program;
    this.model = new ModelCheck(context.program, context.calls);
    const tokens = new Map(Object.entries(description.tokens));
    this.decoder = new Decoder(context.cpu.memory, layout, description.system, tokens);
  }

  /** The call that the present episode's task is in. */
  get call(): Call | null {
    return this.running === null ? null : (this.context.calls.get(this.running) ?? null);
  }

  addCall(call: Call): void {
    this.context.calls.set(call.task, call);
    for (const observer of this.observers) observer.called?.(call);
  }

  endCall(call: Call): void {
    this.close(call.task);
    this.context.calls.delete(call.task);
    for (const observer of this.observers) observer.returned?.(call, this.context.cpu.cycles);
  }

  addTick(): void {
    const tick: Interrupt = { step: { op: 'tick' }, status: null, lineChanges: [] };
    if (this.context.task === null) this.deferred.push(tick);
    this.addInterrupt(tick);
  }

  addInterrupt(interrupt: Interrupt): void {
    this.interrupts.push(interrupt);
    for (const observer of this.observers) observer.interrupted?.(interrupt, this.context.cpu.cycles);
  }

  /** The nucleus only now applies an earlier tick. That makes one order likelier, and rules out none. */
  takeUpTick(): void {
    const tick = this.deferred.shift();
    if (tick === undefined) return;
    this.tookUpTickAt = this.context.cpu.cycles;
    this.interrupts.push(...this.interrupts.splice(this.interrupts.indexOf(tick), 1));
  }

  /** The lock is free and interrupts are open. */
  rest(running: string | null): void {
    const uneventful = running === this.running && this.interrupts.length === 0 && this.restedAt !== null;
    if (!uneventful) this.close(running);
    if (running === null) this.onIdle?.();
  }

  private close(running: string | null): void {
    const { context, call } = this;
    const episode: Episode = { call, interrupts: this.interrupts, running };
    const ambiguous = isAmbiguous(episode);
    const reason = this.model.settle(episode, ambiguous || this.comparisonIsDue() ? this.decode(episode) : null);
    if (reason !== null) throw this.fault(episode, reason);
    if (ambiguous && this.interrupts.length > 0) this.overlaps += 1;
    if (call !== null && call.lineChanges.length > 0) call.lineChanges = [];
    if (running !== this.running)
      for (const observer of this.observers) observer.switched?.(running, context.cpu.cycles);
    for (const observer of this.observers) observer.rested?.(episode, context.cpu.cycles);
    this.running = running;
    this.restedAt = context.cpu.cycles;
    this.interrupts = [];
    this.deferred = [];
  }

  private comparisonIsDue(): boolean {
    this.untilComparison -= OBJECTS_PER_EPISODE;
    if (this.untilComparison > 0) return false;
    this.untilComparison = this.context.program.objects.size;
    return true;
  }

  private decode(episode: Episode): KernelState {
    try {
      return this.decoder.state();
    } catch (error) {
      throw error instanceof KernelFault ? this.fault(episode, error.reason) : error;
    }
  }

  private fault({ call, interrupts }: Episode, reason: string): Error {
    const events = [...(call ? [call] : []), ...interrupts].map(({ step }) => formatStep(step));
    const listed = events.length > 8 ? [...events.slice(0, 8), `${events.length - 8} more`] : events;
    const message = `after ${listed.join(', ') || 'boot'}: ${reason}`;
    return this.context.problem('nucleus-fault', message, this.running, call?.site ?? this.context.cpu.pc);
  }
}
