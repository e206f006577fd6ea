// The abstract state, read off the machines for chosen rules.

import type { ClockContext } from '../../machines/chosen/clock.js';
import type { MailboxContext } from '../../machines/chosen/mailbox.js';
import type { SchedulerContext } from '../../machines/chosen/scheduler.js';
import type { SemaphoreContext } from '../../machines/chosen/semaphore.js';
import type { TaskContext } from '../../machines/chosen/task-setup.js';
import { CLOCK, SCHEDULER } from '../../machines/messages.js';
import { inDeclaredOrder } from '../../vocabulary/declared-order.js';
import type { KernelState, MailboxState, SemaphoreState, System, TaskState } from '../../vocabulary/index.js';
import { FIRST_TASK_SLOT } from '../boot.js';
import type { Cell } from '../cell.js';
import { viewEach } from '../view.js';

export function viewChosen(system: System, cells: readonly Cell[]): KernelState {
  const { cursor, running, ready, leads, mayYield } = cells[SCHEDULER].context as SchedulerContext;
  const clock = cells[CLOCK].context as ClockContext;
  const semaphores = FIRST_TASK_SLOT + system.tasks.length;
  const mailboxes = semaphores + system.semaphores.length;
  const tasks = viewEach(cells, FIRST_TASK_SLOT, semaphores, viewTask, clock);
  const retrying = tasks.filter(({ retry }) => retry !== undefined).map(({ name }) => name);
  return inDeclaredOrder(system, {
    clock: clock.now,
    cursor,
    running,
    ready,
    timers: clock.timers.map(({ task }) => task).filter((task) => !retrying.includes(task)),
    tasks,
    semaphores: viewEach(cells, semaphores, mailboxes, viewSemaphore, clock),
    mailboxes: viewEach(cells, mailboxes, mailboxes + system.mailboxes.length, viewMailbox, clock),
    exchanges: [],
    ...(leads.length > 0 && { leads }),
    ...(mayYield !== null && { mayYield: true }),
  });
}

function viewTask({ context, value }: Cell<TaskContext>): TaskState {
  const { name, priority, wait, result, nested, retry, reservation } = context;
  return {
    name,
    priority,
    suspended: (value as { suspension: string }).suspension === 'suspended',
    wait,
    result,
    ...(nested > 0 && { nested }),
    ...(retry !== null && { retry }),
    ...(reservation !== null && { reservation }),
  };
}

function viewSemaphore({ context: { name, count, queue } }: Cell<SemaphoreContext>): SemaphoreState {
  return { name, count, waiters: queue.map(({ task }) => task) };
}

function viewMailbox({ context: { name, segments, queue, reserved } }: Cell<MailboxContext>): MailboxState {
  return { name, segments, waiters: queue.map(({ task }) => task), ...(reserved > 0 && { reserved }) };
}
