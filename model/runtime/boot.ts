// Wboot: starts a machine for every object of a system.

import type { ContextFrom } from 'xstate';
import type { MACHINES, MachineName } from '../machines/index.js';
import { type Request, SCHEDULER } from '../machines/messages.js';
import type { System } from '../vocabulary/index.js';
import type { Cell, Runner } from './cell.js';
import { Network } from './network.js';

export type Runners = { readonly [Name in MachineName]: Runner<ContextFrom<(typeof MACHINES)[Name]>> };

/** The scheduler and the clock come first, then tasks, semaphores, mailboxes, exchanges and segments, as declared. */
export const FIRST_TASK_SLOT: number = 2;

export function bootNetwork(system: System, runners: Runners): Network {
  const { table, priorities, clock } = system;
  const ready = new Array(priorities).fill([]);
  const objects = startObjects(system, runners);
  const network = new Network(
    [
      runners.scheduler.start({ table, cursor: 0, ready, running: null }),
      runners.clock.start({ now: clock, timers: [] }),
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
      runners.task.start({ name, priority, maxPriority, classes, want: null, result: null }),
    ),
    ...system.semaphores.map(({ name, count }) => runners.semaphore.start({ name, count, queue: [] })),
    ...system.mailboxes.map(({ name }) => runners.mailbox.start({ name, segments: [], waiters: [] })),
    ...system.exchanges.map(({ name, size, low, high, filled }) =>
      runners.exchange.start({ name, size, low, high, filled, held: 0, connected: null, waiters: [] }),
    ),
    ...system.segments.map(({ name }) => runners.segment.start({ name })),
  ];
}

function bootRequests({ tasks, mailboxes, exchanges }: System): Request[] {
  return [
    ...[...tasks, ...exchanges].map(({ name }): Request => ({ type: 'boot', to: name })),
    ...mailboxes.flatMap(({ name, segments }) =>
      segments.map((segment): Request => ({ type: 'deliver', to: name, segment })),
    ),
    { type: 'boot', to: SCHEDULER },
  ];
}
