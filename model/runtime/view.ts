// The abstract state, read off the machines. A cell never changes, so what was made of it is kept with it.

import type { ClockContext } from '../machines/clock.js';
import type { ExchangeContext } from '../machines/exchange.js';
import type { MailboxContext } from '../machines/mailbox.js';
import { CLOCK, SCHEDULER } from '../machines/messages.js';
import type { SchedulerContext } from '../machines/scheduler.js';
import type { SemaphoreContext } from '../machines/semaphore.js';
import type { TaskContext } from '../machines/task.js';
import type {
  ExchangeState,
  Flow,
  KernelState,
  LineLevel,
  MailboxState,
  SemaphoreState,
  System,
  TaskState,
} from '../vocabulary/index.js';
import { FIRST_TASK_SLOT } from './boot.js';
import type { Cell } from './cell.js';

export function viewKernel(system: System, cells: readonly Cell[]): KernelState {
  const { cursor, running, ready } = cells[SCHEDULER].context as SchedulerContext;
  const clock = cells[CLOCK].context as ClockContext;
  const semaphores = FIRST_TASK_SLOT + system.tasks.length;
  const mailboxes = semaphores + system.semaphores.length;
  const exchanges = mailboxes + system.mailboxes.length;
  return {
    clock: clock.now,
    cursor,
    running,
    ready,
    timers: clock.timers.map(({ task }) => task),
    tasks: viewEach(cells, FIRST_TASK_SLOT, semaphores, viewTask, clock),
    semaphores: viewEach(cells, semaphores, mailboxes, viewSemaphore, clock),
    mailboxes: viewEach(cells, mailboxes, exchanges, viewMailbox, clock),
    exchanges: viewEach(cells, exchanges, exchanges + system.exchanges.length, viewExchange, clock),
  };
}

export function viewEach<Context, View>(
  cells: readonly Cell[],
  start: number,
  end: number,
  view: (cell: Cell<Context>, clock: ClockContext) => View,
  clock: ClockContext,
): View[] {
  const views: View[] = new Array(end - start);
  for (let slot = start; slot < end; slot++) {
    const cell = cells[slot] as Cell<Context>;
    cell.view ??= view(cell, clock);
    views[slot - start] = cell.view as View;
  }
  return views;
}

/** The deadline may be kept with the cell too, as it is fixed for as long as the wait lasts. */
function viewTask({ context, value }: Cell<TaskContext>, { timers }: ClockContext): TaskState {
  const { name, priority, want, result } = context;
  const wait = want && {
    kind: want.kind,
    object: want.object,
    units: want.units,
    deadline: timers.find(({ task }) => task === name)?.deadline ?? null,
  };
  return { name, priority, suspended: (value as { suspension: string }).suspension === 'suspended', wait, result };
}

function viewSemaphore({ context: { name, count, queue } }: Cell<SemaphoreContext>): SemaphoreState {
  return { name, count, waiters: queue.map(({ task }) => task) };
}

function viewMailbox({ context }: Cell<MailboxContext>): MailboxState {
  return context;
}

export function viewExchange({ context, value }: Cell<ExchangeContext>): ExchangeState {
  const { name, connected, waiters, filled, held } = context;
  const { gate, flow, line } = value as { gate: string; flow: Flow; line: LineLevel };
  return { name, connected, waiters, filled, held, gate: gate === 'set', flow, line };
}
