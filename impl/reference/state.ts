// To and from the abstract state. As that decides the whole future, it serves as the snapshot too.

import type { KernelState, Wait } from '../../model/vocabulary/index.js';
import type { Objects } from './objects.js';
import type { Task, WaitQueue } from './task.js';

const NOBODY: readonly string[] = [];

export function readState({ scheduler, waits, tasks, semaphores, mailboxes, exchanges }: Objects): KernelState {
  return {
    clock: waits.clock,
    cursor: scheduler.cursor,
    running: scheduler.running?.name ?? null,
    ready: scheduler.ready.map(names),
    timers: names(waits.timers),
    tasks: tasks.all.map(({ name, priority, suspended, wait, result }) => ({
      name,
      priority,
      suspended,
      wait,
      result,
    })),
    semaphores: semaphores.all.map(({ name, count, waiters }) => ({ name, count, waiters: names(waiters) })),
    mailboxes: mailboxes.all.map(({ name, segments, waiters }) => ({
      name,
      segments: segments.slice(),
      waiters: names(waiters),
    })),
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
}

export function writeState(objects: Objects, state: KernelState): void {
  const { scheduler, waits, tasks, semaphores, mailboxes, exchanges } = objects;
  const taskNamed = (name: string): Task => tasks.get(name);
  waits.clock = state.clock;
  waits.timers = state.timers.map(taskNamed);
  scheduler.cursor = state.cursor;
  scheduler.running = state.running === null ? null : taskNamed(state.running);
  scheduler.ready = state.ready.map((chain) => chain.map(taskNamed));
  state.tasks.forEach(({ priority, suspended, wait, result }, index) => {
    const task = tasks.all[index];
    task.priority = priority;
    task.suspended = suspended;
    task.wait = wait;
    task.queue = queueOf(objects, wait);
    task.result = result;
  });
  state.semaphores.forEach(({ count, waiters }, index) => {
    semaphores.all[index].count = count;
    semaphores.all[index].waiters = waiters.map(taskNamed);
  });
  state.mailboxes.forEach(({ segments, waiters }, index) => {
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
