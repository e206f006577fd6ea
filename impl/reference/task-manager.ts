// The calls that change a task's priority or suspension.

import type { Result } from '../../model/vocabulary/index.js';
import type { Scheduler } from './scheduler.js';
import { OK, type Outcome, type Task } from './task.js';

export function setPriority(scheduler: Scheduler, task: Task, priority: number): Result {
  if (priority < task.maxPriority || priority >= scheduler.ready.length) return { status: 'range' };
  const moves = priority !== task.priority && scheduler.isOnReadyChain(task);
  if (moves) scheduler.leaveReadyChain(task);
  task.priority = priority;
  if (moves) scheduler.makeReady(task);
  return OK;
}

export function suspend(scheduler: Scheduler, task: Task): Outcome {
  if (task.suspended) return { status: 'state' };
  if (scheduler.isOnReadyChain(task)) scheduler.leaveReadyChain(task);
  task.suspended = true;
  if (task !== scheduler.running) return OK;
  task.result = OK;
  scheduler.dispatch();
  return null;
}

export function resume(scheduler: Scheduler, task: Task): Result {
  if (!task.suspended) return { status: 'state' };
  task.suspended = false;
  if (!task.wait) scheduler.makeReady(task);
  return OK;
}
