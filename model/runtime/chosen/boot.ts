// Starts a machine for every object of a system with chosen rules.

import type { AnyStateMachine } from 'xstate';
import type { ClockContext } from '../../machines/chosen/clock.js';
import { type ChosenMachineName, chosenMachines } from '../../machines/chosen/index.js';
import type { MailboxContext } from '../../machines/chosen/mailbox.js';
import type { SchedulerContext } from '../../machines/chosen/scheduler.js';
import type { SemaphoreContext } from '../../machines/chosen/semaphore.js';
import type { TaskContext } from '../../machines/chosen/task-setup.js';
import { INTERRUPT } from '../../machines/messages.js';
import type { SegmentContext } from '../../machines/segment.js';
import { RULE_NAMES, type RuleName, type Rules, rulesOf, type System } from '../../vocabulary/index.js';
import { FIRST_TASK_SLOT } from '../boot.js';
import type { Cell, Runner } from '../cell.js';
import { ChosenNetwork } from './network.js';

interface Contexts {
  scheduler: SchedulerContext;
  clock: ClockContext;
  task: TaskContext;
  semaphore: SemaphoreContext;
  mailbox: MailboxContext;
  segment: SegmentContext;
}

export type ChosenRunners = { readonly [Name in ChosenMachineName]: Runner<Contexts[Name]> };

/** Makes the runners for each set of rules when it is first asked for. */
export function chosenRunners(runnerOf: (machine: AnyStateMachine) => Runner): (rules: Rules) => ChosenRunners {
  const made = new Map<string, ChosenRunners>();
  return (rules: Rules): ChosenRunners => {
    const key = RULE_NAMES.map((name: RuleName) => rules[name]).join();
    let runners = made.get(key);
    if (runners === undefined) {
      const entries = Object.entries(chosenMachines(rules)).map(([name, machine]) => [name, runnerOf(machine)]);
      runners = Object.fromEntries(entries) as ChosenRunners;
      made.set(key, runners);
    }
    return runners;
  };
}

/** All of Wboot but its dispatch, in which the rules may leave a choice. */
export function assembleNetwork(system: System, runners: ChosenRunners): ChosenNetwork {
  const { table, priorities, clock } = system;
  const ready = new Array(priorities).fill([]);
  const objects = startObjects(system, runners);
  const network = new ChosenNetwork(
    [
      runners.scheduler.start({ table, cursor: 0, ready, running: null, priority: 0, leads: [], mayYield: null }),
      runners.clock.start({ now: clock, timers: [] }),
      ...objects,
    ],
    new Map(objects.map(({ context }, index) => [context.name, FIRST_TASK_SLOT + index])),
  );
  for (const { name } of system.tasks) network.send({ type: 'boot', to: name }, []);
  for (const { name, segments } of system.mailboxes) {
    for (const segment of segments) network.send({ type: 'deliver', to: name, task: INTERRUPT, segment }, []);
  }
  return network;
}

function startObjects(system: System, runners: ChosenRunners): Cell<{ readonly name: string }>[] {
  const fresh = { classes: system.priorities, nested: 0, wait: null, result: null, retry: null, reservation: null };
  const capacity = rulesOf(system).mailboxCapacity;
  return [
    ...system.tasks.map(({ name, priority, maxPriority }) =>
      runners.task.start({ name, priority, maxPriority, ...fresh }),
    ),
    ...system.semaphores.map(({ name, count }) => runners.semaphore.start({ name, count, queue: [] })),
    ...system.mailboxes.map(({ name }) =>
      runners.mailbox.start({ name, capacity, segments: [], reserved: 0, queue: [] }),
    ),
    ...system.segments.map(({ name }) => runners.segment.start({ name })),
  ];
}
