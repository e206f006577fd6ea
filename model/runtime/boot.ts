// Wboot: starts a machine for every object of a system.

import type { ClockContext } from '../machines/clock.js';
import type { ExchangeContext } from '../machines/exchange.js';
import type { MachineName } from '../machines/index.js';
import type { MailboxContext } from '../machines/mailbox.js';
import { type Request, SCHEDULER } from '../machines/messages.js';
import type { SchedulerContext } from '../machines/scheduler.js';
import type { SegmentContext } from '../machines/segment.js';
import type { SemaphoreContext } from '../machines/semaphore.js';
import type { TaskContext } from '../machines/task.js';
import type { System } from '../vocabulary/index.js';
import type { Cell, Runner } from './cell.js';
import { Network } from './network.js';

export type Runners = Readonly<Record<MachineName, Runner>>;

/** The scheduler and the clock come first, then tasks, semaphores, mailboxes, exchanges and segments, as declared. */
export const FIRST_TASK_SLOT: number = 2;

export function bootNetwork(system: System, runners: Runners): Network {
  const { table, priorities, clock } = system;
  const ready = new Array(priorities).fill([]);
  const objects = startObjects(system, runners);
  const network = new Network(
    [
      runners.scheduler.start<SchedulerContext>({ table, cursor: 0, ready, running: null }),
      runners.clock.start<ClockContext>({ now: clock, timers: [] }),
      ...objects,
    ],
    new Map(objects.map(({ context }, index) => [context.name, FIRST_TASK_SLOT + index])),
  );
  for (const request of bootRequests(system)) network.send(request, []);
  return network;
}

function startObjects(system: System, runners: Runners): Cell<{ readonly name: string }>[] {
  const classes = system.priorities;
  return [
    ...system.tasks.map(({ name, priority, maxPriority }) =>
      runners.task.start<TaskContext>({ name, priority, maxPriority, classes, want: null, result: null }),
    ),
    ...system.semaphores.map(({ name, count }) =>
      runners.semaphore.start<SemaphoreContext>({ name, count, queue: [] }),
    ),
    ...system.mailboxes.map(({ name }) => runners.mailbox.start<MailboxContext>({ name, segments: [], waiters: [] })),
    ...system.exchanges.map(({ name, size, low, high, filled }) =>
      runners.exchange.start<ExchangeContext>({ name, size, low, high, filled, held: 0, connected: null, waiters: [] }),
    ),
    ...system.segments.map(({ name }) => runners.segment.start<SegmentContext>({ name })),
  ];
}

function bootRequests({ tasks, mailboxes, exchanges }: System): Request[] {
  return [
    ...[...tasks, ...exchanges].map(({ name }) => ({ type: 'boot', to: name })),
    ...mailboxes.flatMap(({ name, segments }) => segments.map((segment) => ({ type: 'deliver', to: name, segment }))),
    { type: 'boot', to: SCHEDULER },
  ];
}
