// A refused call changes nothing. The conservation laws already see to counts, segments and positions, and the
// scheduling family to the CPU and to priorities; this looks at the rest.

import { sameNames } from '../../model/vocabulary/equality.js';
import type { KernelState, Status } from '../../model/vocabulary/index.js';
import { isInterruptSend } from '../../model/vocabulary/index.js';
import type { Flaw, Invariant } from './invariant.js';
import type { Transition } from './transition.js';

export const REFUSALS: Invariant = { name: 'a refused call changes nothing', ofStep: refusalWithEffect };

function refusalWithEffect({ rules, before, step, after, answer }: Transition): Flaw {
  if (!answer || !isRefusal(answer.status)) return undefined;
  // Here the running task may yield, whatever the status.
  if (isInterruptSend(step) && rules.tieBreak === 'free' && rules.timeSlicing) return undefined;
  const changed = firstChange(before, after);
  return changed && `${step.op} gave ${answer.status} but changed ${changed}`;
}

function isRefusal(status: Status): boolean {
  return status !== 'ok' && status !== 'timeout' && status !== 'reset';
}

function firstChange(before: KernelState, after: KernelState): string | undefined {
  if (!sameNames(before.timers, after.timers)) return 'the timers';
  for (let priority = 0; priority < after.ready.length; priority++) {
    if (!sameNames(before.ready[priority], after.ready[priority])) return `ready chain ${priority}`;
  }
  for (let index = 0; index < after.tasks.length; index++) {
    if (!before.tasks[index].wait !== !after.tasks[index].wait) return `the wait of ${after.tasks[index].name}`;
  }
  for (let index = 0; index < after.exchanges.length; index++) {
    const was = before.exchanges[index];
    const now = after.exchanges[index];
    if (was.connected !== now.connected || was.gate !== now.gate || was.flow !== now.flow) return now.name;
  }
  return undefined;
}
