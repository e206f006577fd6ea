// The machines for rules other than TERMES's. Such a system has no IT exchanges.

import type { AnyStateMachine } from 'xstate';
import type { Rules } from '../../vocabulary/index.js';
import type { MachineName } from '../index.js';
import { clockMachineFor } from './clock.js';
import { mailboxMachineFor } from './mailbox.js';
import { schedulerMachineFor } from './scheduler.js';
import { segmentMachineFor } from './segment.js';
import { semaphoreMachineFor } from './semaphore.js';
import { taskMachineFor } from './task.js';

export type ChosenMachineName = Exclude<MachineName, 'exchange'>;

export function chosenMachines(rules: Rules): Record<ChosenMachineName, AnyStateMachine> {
  return {
    scheduler: schedulerMachineFor(rules),
    clock: clockMachineFor(rules),
    task: taskMachineFor(rules),
    semaphore: semaphoreMachineFor(rules),
    mailbox: mailboxMachineFor(rules),
    segment: segmentMachineFor(rules),
  };
}
