// These run after every step, where a generic deep comparison would cost more than the kernels do.
// A test changes each field of a state in turn, so that none can be left out here.

import type {
  ExchangeState,
  KernelState,
  Lead,
  MailboxState,
  Observation,
  Result,
  Retry,
  Return,
  SemaphoreState,
  TaskState,
  Wait,
} from './index.js';

export function sameObservation(a: Observation, b: Observation): boolean {
  return (
    a.running === b.running && a.sign === b.sign && a.line === b.line && sameList(a.returns, b.returns, sameReturn)
  );
}

export function sameState(a: KernelState, b: KernelState): boolean {
  return (
    a.clock === b.clock &&
    a.cursor === b.cursor &&
    a.running === b.running &&
    sameNames(a.timers, b.timers) &&
    sameObjects(a, b) &&
    a.mayYield === b.mayYield &&
    (a.leads && b.leads ? sameList(a.leads, b.leads, sameLead) : a.leads === b.leads)
  );
}

/** The loops are spelled out, as a call through `sameList` for each item would cost as much as comparing it. */
function sameObjects(a: KernelState, b: KernelState): boolean {
  const { ready, tasks, semaphores, mailboxes, exchanges } = a;
  let same =
    ready.length === b.ready.length &&
    tasks.length === b.tasks.length &&
    semaphores.length === b.semaphores.length &&
    mailboxes.length === b.mailboxes.length &&
    exchanges.length === b.exchanges.length;
  for (let at = 0; same && at < ready.length; at++) same = sameNames(ready[at], b.ready[at]);
  for (let at = 0; same && at < tasks.length; at++) same = sameTask(tasks[at], b.tasks[at]);
  for (let at = 0; same && at < semaphores.length; at++) same = sameSemaphore(semaphores[at], b.semaphores[at]);
  for (let at = 0; same && at < mailboxes.length; at++) same = sameMailbox(mailboxes[at], b.mailboxes[at]);
  for (let at = 0; same && at < exchanges.length; at++) same = sameExchange(exchanges[at], b.exchanges[at]);
  return same;
}

function sameList<Item>(a: readonly Item[], b: readonly Item[], same: (a: Item, b: Item) => boolean): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!same(a[index], b[index])) return false;
  return true;
}

function sameReturn(a: Return, b: Return): boolean {
  return a.task === b.task && sameResult(a, b);
}

function sameTask(a: TaskState, b: TaskState): boolean {
  return (
    a.name === b.name &&
    a.priority === b.priority &&
    a.suspended === b.suspended &&
    (a.wait && b.wait ? sameWait(a.wait, b.wait) : a.wait === b.wait) &&
    (a.result && b.result ? sameResult(a.result, b.result) : a.result === b.result) &&
    a.nested === b.nested &&
    a.reservation === b.reservation &&
    (a.retry && b.retry ? sameRetry(a.retry, b.retry) : a.retry === b.retry)
  );
}

function sameRetry(a: Retry, b: Retry): boolean {
  return sameWait(a, b) && a.due === b.due && a.mayGiveUp === b.mayGiveUp;
}

function sameLead(a: Lead, b: Lead): boolean {
  return a.task === b.task && a.over === b.over && a.ticks === b.ticks;
}

function sameSemaphore(a: SemaphoreState, b: SemaphoreState): boolean {
  return a.name === b.name && a.count === b.count && sameNames(a.waiters, b.waiters);
}

function sameMailbox(a: MailboxState, b: MailboxState): boolean {
  return (
    a.name === b.name &&
    a.reserved === b.reserved &&
    sameNames(a.segments, b.segments) &&
    sameNames(a.waiters, b.waiters)
  );
}

function sameExchange(a: ExchangeState, b: ExchangeState): boolean {
  return (
    a.name === b.name &&
    a.connected === b.connected &&
    a.filled === b.filled &&
    a.held === b.held &&
    a.gate === b.gate &&
    a.flow === b.flow &&
    a.line === b.line &&
    sameNames(a.waiters, b.waiters)
  );
}

export function sameNames(one: readonly string[], other: readonly string[]): boolean {
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}

export function sameWait(one: Wait, other: Wait): boolean {
  return (
    one.kind === other.kind &&
    one.object === other.object &&
    one.units === other.units &&
    one.deadline === other.deadline
  );
}

export function sameResult(one: Result, other: Result): boolean {
  return one.status === other.status && one.value === other.value;
}
