// The order that the nucleus's calls give. A call that fails or times out gives none.
//
// A task can be preempted inside a call, and its receiver can then return before it does. So a send counts when the
// model says that it has taken effect.

import type { CallName, Status, TaskCall } from '../../../../model/vocabulary/index.js';
import type { Checker } from '../checker.js';
import type { Call, Episode } from '../events.js';
import type { Clock, Thread } from './clocks.js';
import { ExchangeOrder } from './exchange-order.js';
import { SemaphoreOrder } from './semaphore-order.js';

type Receive = Call & { readonly step: { readonly semaphore: string; readonly units: number } };

const SENDS: ReadonlySet<CallName> = new Set(['SF$SEND', 'SF$INIT', 'MB$SEND', 'TS$SUSP', 'TS$RESM']);

export class CallOrder {
  readonly exchanges: ReadonlyMap<string, ExchangeOrder>;
  private readonly semaphores: ReadonlyMap<string, SemaphoreOrder>;
  /** By token, as of each segment's last send. */
  private readonly segments: Map<number, Clock> = new Map();
  private readonly counted: WeakSet<Call> = new WeakSet();
  /** Receives from semaphores that have been made and have no result yet, oldest first. */
  private waiting: Receive[] = [];

  constructor(
    private readonly checker: Checker,
    private readonly thread: (task: string) => Thread,
  ) {
    const { semaphores, exchanges } = checker.context.program.description.system;
    this.semaphores = new Map(semaphores.map(({ name, count }) => [name, new SemaphoreOrder(count)]));
    this.exchanges = new Map(exchanges.map(({ name, size, filled }) => [name, new ExchangeOrder(size, filled)]));
  }

  called({ task, step }: Readonly<Call>): void {
    if (step.op === 'IT$ACKN') this.exchanges.get(step.exchange)?.acknowledge(this.thread(task));
    else if (step.op === 'IT$ENAB') this.exchanges.get(step.exchange)?.enable(this.thread(task));
    else if (step.op === 'IT$DCON') this.exchanges.get(step.exchange)?.disconnect(this.thread(task));
  }

  rested({ call, interrupts }: Episode): void {
    let mayEndWaits = interrupts.length > 0;
    if (call !== null && !this.counted.has(call)) {
      if (SENDS.has(call.step.op) && call.allowed.some(({ status }) => status === 'ok')) {
        this.counted.add(call);
        this.send(this.thread(call.task), call.step);
        mayEndWaits = true;
      } else if (call.step.op.startsWith('SF$RC') && (!call.mayBeUnmade || call.returned !== null)) {
        this.counted.add(call);
        this.waiting.push(call as Receive);
        mayEndWaits ||= call.allowed.length > 0;
      }
    }
    if (mayEndWaits && this.waiting.length > 0) this.endWaits();
  }

  returned({ task, step, returned }: Readonly<Call>): void {
    const thread = this.thread(task);
    if (step.op.startsWith('MB$RC')) thread.acquire(this.segments.get(returned as number));
    if (!('exchange' in step) || returned !== 0) return;
    const exchange = this.exchanges.get(step.exchange) as ExchangeOrder;
    if (step.op.startsWith('IT$CN')) exchange.connect(thread);
    else if (step.op.startsWith('IT$TS')) exchange.take(thread);
    else if (step.op === 'IT$DISA' && this.canDisable(step.exchange)) exchange.disabled(thread);
  }

  /** Without a disable routine, clearing the gate does not keep the device from interrupting. */
  private canDisable(exchange: string): boolean {
    const { exchanges } = this.checker.context.program.description.deployment;
    return exchanges.some(({ name, disable }) => name === exchange && disable !== undefined);
  }

  private send(sender: Thread, step: TaskCall): void {
    if (step.op === 'SF$SEND') this.semaphores.get(step.semaphore)?.send(sender, step.units);
    else if (step.op === 'SF$INIT') this.semaphores.get(step.semaphore)?.init(sender, step.count);
    else if (step.op === 'MB$SEND') {
      const token = this.checker.context.program.description.tokens[step.segment];
      this.segments.set(token, sender.release(this.segments.get(token)));
    } else if (step.op === 'TS$SUSP' || step.op === 'TS$RESM') {
      // Either call succeeds only where the other task stands still, so the caller comes after all that it has done.
      const other = this.thread(step.task);
      sender.acquire(other.release());
      if (step.op === 'TS$RESM') other.acquire(sender.release());
    }
  }

  /** Units are handed over when a wait ends, which can be long before its task runs again. */
  private endWaits(): void {
    let results: readonly { readonly result: { readonly status: Status } | null }[] | undefined;
    this.waiting = this.waiting.filter(({ task, step, allowed }: Receive): boolean => {
      const thread = this.thread(task);
      if (allowed.length === 0) results ??= this.checker.episodes.model.state().tasks;
      const status = (allowed.find((each) => each.status === 'ok') ?? allowed[0] ?? results?.[thread.index].result)
        ?.status;
      if (status === 'ok') this.semaphores.get(step.semaphore)?.grant(thread, step.units);
      else if (status === 'reset') this.semaphores.get(step.semaphore)?.reset(thread);
      return status === undefined;
    });
  }
}
