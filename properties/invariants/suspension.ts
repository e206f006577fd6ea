// What TS$SPRI, TS$SUSP and TS$RESM change, and nothing else does.

import type { KernelState, Rules, TaskState } from '../../model/vocabulary/index.js';
import type { Flaw, Invariant } from './invariant.js';
import { subjectOf, type Transition } from './transition.js';

export const SUSPENSION: readonly Invariant[] = [
  { name: 'priority and suspension change only by their calls', ofStep: strayAttribute },
  {
    name: 'each suspension needs its own resume',
    under: ({ secondSuspend }: Rules) => secondSuspend === 'nests',
    ofStep: miscountedSuspension,
  },
  {
    name: 'no suspended task waits',
    under: ({ suspendedWaiter }: Rules) => suspendedWaiter !== 'keepsWaiting',
    ofState: suspendedWaiter,
  },
];

function strayAttribute({ before, step, after, answer }: Transition): Flaw {
  const subject = answer?.status === 'ok' ? step.task : undefined;
  for (let index = 0; index < after.tasks.length; index++) {
    const task = after.tasks[index];
    let { priority, suspended } = before.tasks[index];
    if (subject !== undefined && task.name === subject) {
      priority = step.priority ?? priority;
      if (step.op === 'TS$SUSP') suspended = true;
      if (step.op === 'TS$RESM') suspended = before.tasks[index].nested !== undefined;
    }
    if (task.priority === priority && task.suspended === suspended) continue;
    return `${task.name} has priority ${task.priority} and is ${task.suspended ? '' : 'not '}suspended`;
  }
  return undefined;
}

function miscountedSuspension(transition: Transition): Flaw {
  const depth = ({ suspended, nested = 0 }: TaskState): number => nested + (suspended ? 1 : 0);
  for (const [index, task] of transition.after.tasks.entries()) {
    let expected = depth(transition.before.tasks[index]);
    if (task.name === subjectOf(transition, 'TS$SUSP')) expected++;
    if (task.name === subjectOf(transition, 'TS$RESM') && expected > 0) expected--;
    if (depth(task) !== expected) return `${task.name} has ${depth(task)} suspensions, not ${expected}`;
  }
  return undefined;
}

function suspendedWaiter({ tasks }: KernelState): Flaw {
  const task = tasks.find(({ suspended, wait }: TaskState) => suspended && wait !== null);
  return task && `${task.name} does`;
}
