// The calls that change a task's priority or suspension.

import type { Result } from '../../model/vocabulary/index.js';
import type { Objects } from './objects.js';
import { OK, type Task } from './task.js';

const REFUSED: Result = { status: 'state' };

export function setPriority({ scheduler, waits }: Objects, task: Task, priority: number): Result {
  if (priority < task.maxPriority || priority >= scheduler.ready.length) return { status: 'range' };
  const { rules, choices } = scheduler;
  const changes = priority !== task.priority;
  const moves = changes && scheduler.isOnReadyChain(task);
  if (moves) scheduler.leaveReadyChain(task);
  task.priority = priority;
  if (moves) scheduler.makeReady(task);
  if (task.wait && task.queue && rules.waiterOrder === 'priority') {
    if (changes || choices.takes('rejoin at the same priority')) waits.rejoin(task, task.queue);
  }
  scheduler.leads?.clearOfAndOver(task);
  if (!changes && task === scheduler.running && choices.free && !rules.timeSlicing) scheduler.mayYield = task;
  scheduler.yieldIfChosen('yield after TS$SPRI');
  return OK;
}

export function suspend({ scheduler, waits }: Objects, task: Task): Result {
  const { secondSuspend, suspendedWaiter } = scheduler.rules;
  if (task.suspensions > 0 && secondSuspend !== 'nests') return secondSuspend === 'ok' ? OK : REFUSED;
  if (scheduler.isOnReadyChain(task)) scheduler.leaveReadyChain(task);
  task.suspensions++;
  scheduler.leads?.clearOfAndOver(task);
  if (task.wait && suspendedWaiter !== 'keepsWaiting') waits.cut(task, suspendedWaiter === 'restarts');
  return OK;
}

export function resume({ scheduler, waits }: Objects, task: Task): Result {
  const { strayResume } = scheduler.rules;
  if (task.suspensions > 0) {
    task.suspensions--;
    if (scheduler.isOnReadyChain(task)) scheduler.makeReady(task);
    return OK;
  }
  if (strayResume !== 'wakes' || !task.wait) return strayResume === 'ok' ? OK : REFUSED;
  waits.cut(task, false);
  return OK;
}
