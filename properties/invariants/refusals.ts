// A refused call changes nothing. The conservation laws already see to counts, segments and positions, and the
// scheduling family to the CPU and to priorities; this looks at the rest.

import { sameNames } from '../../model/vocabulary/equality.js';
import type { KernelState, Status } from '../../model/vocabulary/index.js';
import { type Verdict, violated } from './names.js';
import type { Transition } from './transition.js';

export function checkRefusal({ before, step, after, answer }: Transition): Verdict {
  if (!answer || !isRefusal(answer.status)) return undefined;
  const changed = firstChange(before, after);
  if (changed === undefined) return undefined;
  return violated('a refused call changes nothing', `${step.op} gave ${answer.status} but changed ${changed}`);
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
