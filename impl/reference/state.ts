// To and from the abstract state. As that decides the whole future, it serves as the snapshot too.

import type { KernelState, Lead, MailboxState, TaskState, Wait } from '../../model/vocabulary/index.js';
import type { TaskLead } from './leads.js';
import type { Mailbox } from './mailbox.js';
import type { Objects } from './objects.js';
import type { Task, WaitQueue } from './task.js';

type Writable<Value> = { -readonly [Key in keyof Value]: Value[Key] };

const NOBODY: readonly string[] = [];

export function readState({ scheduler, waits, tasks, semaphores, mailboxes, exchanges }: Objects): KernelState {
  const state: Writable<KernelState> = {
    clock: waits.clock,
    cursor: scheduler.cursor,
    running: scheduler.running?.name ?? null,
    ready: scheduler.ready.map(names),
    timers: names(waits.timers),
    tasks: tasks.all.map(readTask),
    semaphores: semaphores.all.map(({ name, count, waiters }) => ({ name, count, waiters: names(waiters) })),
    mailboxes: mailboxes.all.map(readMailbox),
    exchanges: exchanges.all.map(({ name, connected, waiters, filled, held, gate, flow, line }) => ({
      name,
      connected: connected?.name ?? null,
      waiters: names(waiters),
      filled,
      held,
      gate,
      flow,
      line,
    })),
  };
  if (scheduler.leads?.all.length) state.leads = readLeads(scheduler.leads.all, tasks.all);
  if (scheduler.mayYield) state.mayYield = true;
  return state;
}

function readTask({ name, priority, suspensions, wait, result, retry, reservation }: Task): TaskState {
  const state: Writable<TaskState> = { name, priority, suspended: suspensions > 0, wait, result };
  if (suspensions > 1) state.nested = suspensions - 1;
  if (retry) state.retry = retry;
  if (reservation !== null) state.reservation = reservation;
  return state;
}

function readMailbox({ name, segments, waiters, reserved }: Mailbox): MailboxState {
  const state: Writable<MailboxState> = { name, segments: segments.slice(), waiters: names(waiters) };
  if (reserved > 0) state.reserved = reserved;
  return state;
}

function readLeads(leads: readonly TaskLead[], tasks: readonly Task[]): Lead[] {
  const place = ({ task, over }: TaskLead): number => tasks.indexOf(task) * tasks.length + tasks.indexOf(over);
  return leads
    .toSorted((a, b) => place(a) - place(b))
    .map(({ task, over, ticks }) => ({ task: task.name, over: over.name, ticks }));
}

export function writeState(objects: Objects, state: KernelState): void {
  const { scheduler, waits, tasks, semaphores, mailboxes, exchanges } = objects;
  const taskNamed = (name: string): Task => tasks.get(name);
  waits.clock = state.clock;
  waits.timers = state.timers.map(taskNamed);
  scheduler.cursor = state.cursor;
  scheduler.running = state.running === null ? null : taskNamed(state.running);
  scheduler.ready = state.ready.map((chain) => chain.map(taskNamed));
  scheduler.mayYield = state.mayYield ? scheduler.running : null;
  if (scheduler.leads) {
    const leads = state.leads ?? [];
    scheduler.leads.all = leads.map(({ task, over, ticks }) => ({
      task: taskNamed(task),
      over: taskNamed(over),
      ticks,
    }));
  }
  waits.retrying = [];
  state.tasks.forEach(({ priority, suspended, nested, wait, result, retry, reservation }, index) => {
    const task = tasks.all[index];
    task.priority = priority;
    task.suspensions = suspended ? 1 + (nested ?? 0) : 0;
    task.wait = wait;
    task.result = result;
    task.retry = retry ?? null;
    task.reservation = reservation ?? null;
    task.queue = reservation === undefined ? queueOf(objects, retry ?? wait) : mailboxes.get(reservation);
    if (retry) waits.retrying.push(task);
  });
  state.semaphores.forEach(({ count, waiters }, index) => {
    semaphores.all[index].count = count;
    semaphores.all[index].waiters = waiters.map(taskNamed);
  });
  state.mailboxes.forEach(({ segments, waiters, reserved }, index) => {
    mailboxes.all[index].reserved = reserved ?? 0;
    mailboxes.all[index].segments = segments.slice();
    mailboxes.all[index].waiters = waiters.map(taskNamed);
  });
  state.exchanges.forEach(({ connected, waiters, filled, held, gate, flow }, index) => {
    const exchange = exchanges.all[index];
    exchange.connected = connected === null ? null : taskNamed(connected);
    exchange.waiters = waiters.map(taskNamed);
    exchange.filled = filled;
    exchange.held = held;
    exchange.gate = gate;
    exchange.flow = flow;
  });
}

function names(chain: readonly Task[]): readonly string[] {
  return chain.length === 0 ? NOBODY : chain.map((task) => task.name);
}

function queueOf({ semaphores, mailboxes, exchanges }: Objects, wait: Wait | null): WaitQueue | null {
  if (!wait || wait.object === null) return null;
  if (wait.kind === 'semaphore') return semaphores.get(wait.object);
  if (wait.kind === 'mailbox') return mailboxes.get(wait.object);
  return wait.kind === 'connection' ? exchanges.get(wait.object) : null;
}
