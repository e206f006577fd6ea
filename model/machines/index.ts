import type { AnyStateMachine } from 'xstate';
import { clockMachine } from './clock.js';
import { exchangeMachine } from './exchange.js';
import { mailboxMachine } from './mailbox.js';
import { schedulerMachine } from './scheduler.js';
import { segmentMachine } from './segment.js';
import { semaphoreMachine } from './semaphore.js';
import { taskMachine } from './task.js';

export type MachineName = 'scheduler' | 'clock' | 'task' | 'semaphore' | 'mailbox' | 'segment' | 'exchange';

export const MACHINES: Readonly<Record<MachineName, AnyStateMachine>> = {
  scheduler: schedulerMachine,
  clock: clockMachine,
  task: taskMachine,
  semaphore: semaphoreMachine,
  mailbox: mailboxMachine,
  segment: segmentMachine,
  exchange: exchangeMachine,
};
