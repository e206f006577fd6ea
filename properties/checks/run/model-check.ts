// Keeps the model in step with a run: each episode must be what the model gives for some serial order of its events.

import { createModelKernel, type ModelInstance, type ModelKernel } from '../../../model/kernel.js';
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
import { type Order, serialOrders } from '../../harness/linearizability/lazy-orders.js';
import { describeValue, valueFor } from './calls.js';
import { describeLineChanges, inWords, type Objection, sameLineChanges, stateDifference } from './differences.js';
import type { Call, Episode, Interrupt, LineChange } from './events.js';
import type { Program } from './program.js';

/** With a sound nucleus one of the first few orders fits. Only if none does, the search goes on, for so many steps. */
const FIRST_ORDERS: number = 16;
const MAX_STEPS: number = 500_000;

/** Shared, so that it learns its transitions once. The model's instances do not disturb one another. */
const MODEL: ModelKernel = createModelKernel();

type Snapshot = ReturnType<ModelInstance['save']>;

interface Trial {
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

export class ScenarioTest {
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
    const trial = { episode, actual, before: this.model.save() };
    const most = Math.ceil(MAX_STEPS / (episode.interrupts.length + 1));
    const objection = this.settleWithin(FIRST_ORDERS, trial) && this.settleWithin(most, trial);
    return objection && inWords(objection);
  }

  private settleWithin(limit: number, trial: Trial): Objection | null {
    const { episode } = trial;
    const { call } = episode;
    const made = call?.mayBeUnmade ? this.search(call, limit, trial) : null;
    const leftOut = call === null || mayBeLeftOut(call, episode) ? this.search(null, limit, trial) : null;
    // If both fit, only the first leaves the model with the result that the task may yet see.
    const fit = isFit(made) ? made : leftOut;
    if (!isFit(fit)) return (made as Objection | null) ?? fit ?? this.unexpected(call as Call, call?.allowed ?? []);
    if (call?.mayBeUnmade && !isFit(leftOut)) {
      call.mayBeUnmade = false;
      call.allowed = [];
      call.waited = fit.waited;
    }
    if (isFit(made) && isFit(leftOut)) this.allowAlso(leftOut);
    for (const result of fit.returns) this.allow(result);
    this.model.restore(fit.after);
    this.running = episode.running;
    return null;
  }

  /** A send that was made and a timeout can leave the same state, and differ only in what the receiver gets. */
  private allowAlso({ returns, after }: Fit): void {
    this.model.restore(after);
    for (const result of returns) this.allow(result);
    for (const { name, result } of this.model.state().tasks) if (result) this.allow({ task: name, ...result });
  }

  private allow(result: Return): void {
    const call = this.calls.get(result.task);
    if (call === undefined) return;
    const value = valueFor(call.step.op, result, this.program);
    if (!call.allowed.includes(value)) call.allowed.push(value);
  }

  /** The first order that fits; or what is wrong with the likeliest. */
  private search(call: Call | null, limit: number, { episode, actual, before }: Trial): Fit | Objection {
    let objection: Objection | undefined;
    let tried = 0;
    for (const order of serialOrders(call, episode.interrupts)) {
      this.model.restore(before);
      const outcome = this.play(order, episode, actual);
      if (isFit(outcome)) return outcome;
      objection ??= outcome;
      if (++tried >= limit) return withRemark(objection, `the ${tried} likeliest orders were tried`);
    }
    const first = objection as Objection;
    return tried > 1 ? withRemark(first, 'no other order of these events fits either') : first;
  }

  private play(order: Order, episode: Episode, actual: KernelState | null): Fit | Objection {
    const returns: Return[] = [];
    let [running, waited] = [this.running, false];
    for (const event of order) {
      if (isCall(event) && running !== event.task) return `the model would not let ${event.task} make its call`;
      const observation = this.model.step(event.step);
      const objection = this.checkSign(event, observation) ?? this.checkLine(event, observation.line);
      if (objection !== null) return objection;
      returns.push(...observation.returns);
      running = observation.running;
      waited ||= isCall(event) && running !== event.task;
    }
    if (running !== episode.running) {
      return `the nucleus went on with ${episode.running ?? 'no task'}, the model with ${running ?? 'no task'}`;
    }
    const { call } = episode;
    const objection = call !== null && order.includes(call) ? this.checkReturn(call, returns) : null;
    return (
      objection ??
      (actual && stateDifference(this.model.state(), actual)) ?? { returns, waited, after: this.model.save() }
    );
  }

  private checkSign(event: Call | Interrupt, { sign }: Observation): string | null {
    if (isCall(event) || sign === undefined || STATUSES.indexOf(sign) === event.status) return null;
    const status = describeValue('IT$SIGN', event.status as number, this.program);
    return `${formatStep(event.step)} returned ${status}, where the model gives ${sign}`;
  }

  private checkLine({ step, lineChanges }: Call | Interrupt, line: LineLevel | undefined): string | null {
    const expected = line === undefined ? [] : this.lineChangesFor(step, line);
    if (sameLineChanges(lineChanges, expected)) return null;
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
    const values = returns
      .filter(({ task }: Return): boolean => task === call.task)
      .map((result: Return): number => valueFor(call.step.op, result, this.program));
    return values.includes(call.returned) ? null : this.unexpected(call, values);
  }

  private unexpected({ step, returned }: Call, allowed: readonly number[]): string {
    if (returned === null) return `${formatStep(step)} changed a line after it had taken effect`;
    const describe = (value: number): string => describeValue(step.op, value, this.program);
    const model = allowed.length === 0 ? 'has it wait' : `gives ${allowed.map(describe).join(' or ')}`;
    return `${formatStep(step)} returned ${describe(returned)}, where the model ${model}`;
  }
}

function isCall(event: Call | Interrupt): event is Call {
  return 'task' in event;
}

function isFit(outcome: Fit | Objection | null): outcome is Fit {
  return outcome !== null && typeof outcome === 'object';
}

function withRemark(objection: Objection, remark: string): Objection {
  return (): string => `${inWords(objection)}; ${remark}`;
}

/** Whether the call may have had no effect in this episode: it had that earlier, or has yet to. */
function mayBeLeftOut(call: Call, { interrupts }: Episode): boolean {
  if (call.lineChanges.length > 0) return false;
  if (call.returned !== null) return call.allowed.includes(call.returned);
  // With no interrupt, only the call itself can have ended the episode.
  return !call.mayBeUnmade || interrupts.length > 0;
}

/** Whether there is more than one way in which the episode may have gone. */
export function isAmbiguous({ call, interrupts }: Episode): boolean {
  return interrupts.length > 1 || (call?.mayBeUnmade === true && interrupts.length + call.allowed.length > 0);
}
