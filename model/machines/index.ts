import { clockMachine } from './clock.js';
import { exchangeMachine } from './exchange.js';
import { mailboxMachine } from './mailbox.js';
import { schedulerMachine } from './scheduler.js';
import { segmentMachine } from './segment.js';
import { semaphoreMachine } from './semaphore.js';
import { taskMachine } from './task.js';

export const MACHINES = {
  scheduler: schedulerMachine,
  clock: clockMachine,
  task: taskMachine,
  semaphore: semaphoreMachine,
  mailbox: mailboxMachine,
  segment: segmentMachine,
  exchange: exchangeMachine,
} as const;

export type MachineName = keyof typeof MACHINES;
