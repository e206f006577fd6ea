// Keeps the model in step with a run: each episode must be what the model gives for some serial order of its events.
// The first order that fits is taken.
//
// A task can be preempted inside a call, so one call can span several episodes, and it takes effect in just one:
//
//   episode 1: t1 enters SF$SEND, tick    episode 2: t2 runs, tick    episode 3: t1 returns from SF$SEND
//
// So episodes 1 and 3 are tried both with the call and without it. If both fit, the question stays open.

import { isDeepStrictEqual } from 'node:util';
import { hex } from '../../../emulator/cpu/index.js';
import { createModelKernel, type ModelInstance, type ModelKernel } from '../../../model/kernel.js';
import { sameResult } from '../../../model/vocabulary/equality.js';
import {
  formatStep,
  type KernelState,
  LINE_LEVELS,
  type LineLevel,
  type Observation,
  type Return,
  STATUSES,
  type Step,
} from '../../../model/vocabulary/index.js';
import { firstMismatch, statesAgree } from '../../harness/linearizability/comparison.js';
import { serialOrders } from '../../harness/linearizability/orders.js';
import { describeValue, valueFor } from './calls.js';
import type { Call, Episode, Interrupt, LineChange } from './events.js';
import type { Program } from './program.js';

/** With a sound nucleus one of the first few orders fits. Only if none does, the search goes on, for up to MAX_STEPS. */
const FIRST_ORDERS: number = 16;
const MAX_STEPS: number = 500_000;

/** Shared, so that it learns its transitions once. The model's instances do not disturb one another. */
const MODEL: ModelKernel = createModelKernel();

type Snapshot = ReturnType<ModelInstance['save']>;

type Order = readonly (Call | Interrupt)[];
/** Why an order does not fit. It may be worded on demand, as that is slow and most orders are just passed over. */
type Reason = string | (() => string);

interface EpisodeInput {
  readonly episode: Episode;
  readonly actual: KernelState | null;
  /** The model at the episode's start. */
  readonly before: Snapshot;
}

/** What the model did in an order that fits. */
interface Fit {
  readonly returns: readonly Return[];
  readonly waited: boolean;
  readonly after: Snapshot;
}

export class ModelCheck {
  private readonly model: ModelInstance;
  private running: string | null;

  /** `calls` has the call that each task is in. */
  constructor(
    private readonly program: Program,
    private readonly calls: ReadonlyMap<string, Call>,
  ) {
    this.model = MODEL.boot(program.description.system);
    this.running = this.model.state().running;
  }

  state(): KernelState {
    return this.model.state();
  }

  /**
   * Says why no order fits, or moves the model on. `actual` is the nucleus's state at the episode's end. It decides
   * between the orders, so it may be left out only if the episode is not `isAmbiguous`.
   */
  settle(episode: Episode, actual: KernelState | null): string | null {
    const input = { episode, actual, before: this.model.save() };
    const most = Math.ceil(MAX_STEPS / (episode.interrupts.length + 1));
    const reason = this.settleWithin(FIRST_ORDERS, input) && this.settleWithin(most, input);
    return reason && inWords(reason);
  }

  private settleWithin(limit: number, input: EpisodeInput): Reason | null {
    const { episode } = input;
    const { call } = episode;
    const made = call?.mayBeUnmade ? this.search(call, limit, input) : null;
    const leftOut = call === null || this.mayBeLeftOut(call, episode) ? this.search(null, limit, input) : null;
    const fit = isFit(made) ? made : leftOut;
    if (!isFit(fit)) return (made as Reason | null) ?? fit ?? this.unexpected(call as Call, call?.allowed ?? []);
    if (call?.mayBeUnmade && !isFit(leftOut)) {
      call.mayBeUnmade = false;
      call.allowed = [];
      call.waited = fit.waited;
    }
    // Both ways can leave the same state and yet give a task different results: a receiver gets `ok` if a send was
    // made, and `timeout` if it was not. The task may then return either.
    for (const each of [leftOut, made]) if (isFit(each)) for (const result of each.returns) this.allow(result);
    this.model.restore(fit.after);
    this.running = episode.running;
    return null;
  }

  private allow(result: Return): void {
    const call = this.calls.get(result.task);
    if (call === undefined) return;
    if (!call.allowed.some((other: Return) => sameResult(other, result))) call.allowed.push(result);
  }

  /** Gives the first order that fits, or else what is wrong with the likeliest. */
  private search(call: Call | null, limit: number, { episode, actual, before }: EpisodeInput): Fit | Reason {
    let reason: Reason | undefined;
    let tried = 0;
    for (const order of likeliestFirst(call, episode.interrupts)) {
      this.model.restore(before);
      const outcome = this.play(order, episode, actual);
      if (isFit(outcome)) return outcome;
      reason ??= outcome;
      if (++tried >= limit) return withRemark(reason, `the ${tried} likeliest orders were tried`);
    }
    const first = reason as Reason;
    return tried > 1 ? withRemark(first, 'no other order of these events fits either') : first;
  }

  private play(order: Order, episode: Episode, actual: KernelState | null): Fit | Reason {
    const returns: Return[] = [];
    let [running, waited] = [this.running, false];
    for (const event of order) {
      if (isCall(event) && running !== event.task) return `the model would not let ${event.task} make its call`;
      const observation = this.model.step(event.step);
      const reason = this.checkSign(event, observation) ?? this.checkLine(event, observation.line);
      if (reason !== null) return reason;
      returns.push(...observation.returns);
      running = observation.running;
      waited ||= isCall(event) && running !== event.task;
    }
    if (running !== episode.running) {
      return `the nucleus went on with ${episode.running ?? 'no task'}, the model with ${running ?? 'no task'}`;
    }
    const { call } = episode;
    const reason = call !== null && order.includes(call) ? this.checkReturn(call, returns) : null;
    return reason ?? (actual && this.checkState(actual, returns)) ?? { returns, waited, after: this.model.save() };
  }

  private checkState(actual: KernelState, returns: readonly Return[]): Reason | null {
    const [expected, owed] = [this.model.state(), [...returns]];
    for (const { allowed } of this.calls.values()) owed.push(...allowed);
    if (statesAgree(expected, actual, owed)) return null;
    return (): string => {
      const { path, model, nucleus } = firstMismatch(expected, actual, owed);
      return `${path} is ${nucleus} in the nucleus, ${model} in the model`;
    };
  }

  private checkSign(event: Call | Interrupt, { sign }: Observation): string | null {
    if (isCall(event) || sign === undefined || STATUSES.indexOf(sign) === event.status) return null;
    const status = describeValue('IT$SIGN', event.status as number, this.program);
    return `${formatStep(event.step)} returned ${status}, where the model gives ${sign}`;
  }

  private checkLine({ step, lineChanges }: Call | Interrupt, line: LineLevel | undefined): string | null {
    const expected = line === undefined ? [] : this.lineChangesFor(step, line);
    if (lineChanges.length + expected.length === 0 || isDeepStrictEqual(lineChanges, expected)) return null;
    const [seen, wanted] = [lineChanges, expected].map((changes) => describeLineChanges(changes, this.program));
    return `${formatStep(step)} called ${seen}, where the model calls ${wanted}`;
  }

  /** Only IT$ENAB and IT$ACKN raise a line. An exchange need not have the routines. */
  private lineChangesFor(step: Step, line: LineLevel): LineChange[] {
    const { exchanges } = this.program.description.deployment;
    const exchange = exchanges.find(({ name }) => 'exchange' in step && name === step.exchange);
    const routine = this.program.symbol(
      step.op === 'IT$ENAB' || step.op === 'IT$ACKN' ? exchange?.enable : exchange?.disable,
    );
    return routine === undefined ? [] : [{ routine, level: LINE_LEVELS.indexOf(line) }];
  }

  private checkReturn(call: Call, returns: readonly Return[]): string | null {
    if (call.returned === null) return null;
    const own = returns.filter(({ task }: Return): boolean => task === call.task);
    return this.returnedOneOf(call, own) ? null : this.unexpected(call, own);
  }

  /** Whether the call may have had no effect in this episode: it had that earlier, or has yet to. */
  private mayBeLeftOut(call: Call, { interrupts }: Episode): boolean {
    if (call.lineChanges.length > 0) return false;
    if (call.returned !== null) return this.returnedOneOf(call, call.allowed);
    // With no interrupt, only the call itself can have ended the episode.
    return !call.mayBeUnmade || interrupts.length > 0;
  }

  private returnedOneOf({ step, returned }: Call, results: readonly Return[]): boolean {
    return results.some((result: Return): boolean => valueFor(step.op, result, this.program) === returned);
  }

  private unexpected({ step, returned }: Call, results: readonly Return[]): string {
    if (returned === null) return `${formatStep(step)} changed a line after it had taken effect`;
    const describe = (value: number): string => describeValue(step.op, value, this.program);
    const allowed = [...new Set(results.map((result: Return): number => valueFor(step.op, result, this.program)))];
    const model = allowed.length === 0 ? 'has it wait' : `gives ${allowed.map(describe).join(' or ')}`;
    return `${formatStep(step)} returned ${describe(returned)}, where the model ${model}`;
  }
}

/** The interrupts most likely took effect as they are listed, so the call is tried at each place before they move. */
function* likeliestFirst(call: Call | null, interrupts: readonly Interrupt[]): Generator<Order> {
  for (const order of serialOrders<Call | Interrupt>(interrupts)) {
    if (call === null) yield order;
    else for (let at = 0; at <= order.length; at++) yield order.toSpliced(at, 0, call);
  }
}

function describeLineChanges(changes: readonly LineChange[], program: Program): string {
  const calls = changes.map(({ routine, level }) => `${program.place(routine).symbol ?? hex(routine)}(${level})`);
  return calls.join(' and ') || 'no line routine';
}

function isCall(event: Call | Interrupt): event is Call {
  return 'task' in event;
}

function isFit(outcome: Fit | Reason | null): outcome is Fit {
  return outcome !== null && typeof outcome === 'object';
}

function inWords(reason: Reason): string {
  return typeof reason === 'string' ? reason : reason();
}

function withRemark(reason: Reason, remark: string): Reason {
  return (): string => `${inWords(reason)}; ${remark}`;
}

/** Whether there is more than one way in which the episode may have gone. */
export function isAmbiguous({ call, interrupts }: Episode): boolean {
  return interrupts.length > 1 || (call?.mayBeUnmade === true && interrupts.length + call.allowed.length > 0);
}
