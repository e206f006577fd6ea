// Cells that differ in ways which change no behaviour are brought to one form, so that their states count as one.

import type { SchedulerContext } from '../../../model/machines/chosen/scheduler.js';
import type { TaskContext } from '../../../model/machines/chosen/task-setup.js';
import { type ClockContext, ticksUntil } from '../../../model/machines/clock.js';
import type { Cell } from '../../../model/runtime/cell.js';
import type { Wait } from '../../../model/vocabulary/index.js';
import { inFixedOrder } from './choices.js';

/** Moving the clock and every deadline by the same amount changes no behaviour (the shift law). */
export function atTimeZero(cell: Cell<ClockContext>): Cell<ClockContext> {
  const { context } = cell;
  const timers = context.timers.map((timer) => ({ ...timer, deadline: ticksUntil(timer.deadline, context) }));
  return cell.withContext({ now: 0, timers });
}

/** Under chosen rules a task keeps its own deadline too, and a tick brings that nearer to a clock that stays at 0. */
export function oneTickLater(cell: Cell<TaskContext>): Cell<TaskContext> {
  const nearer = <Timed extends Wait>(wait: Timed | null): Timed | null =>
    wait?.deadline ? { ...wait, deadline: wait.deadline - 1 } : wait;
  const { context } = cell;
  return cell.withContext({ ...context, wait: nearer(context.wait), retry: nearer(context.retry) });
}

/** Under `tieBreak: free`, ready chains have no order. */
export function unordered(cell: Cell<SchedulerContext>): Cell<SchedulerContext> {
  const { context } = cell;
  return cell.withContext({ ...context, ready: context.ready.map(inFixedOrder), leads: inFixedOrder(context.leads) });
}
