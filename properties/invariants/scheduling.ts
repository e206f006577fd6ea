// Priorities, suspension, and when the CPU may change hands.

import type { KernelState, System } from '../../model/vocabulary/index.js';
import { type Verdict, violated } from './names.js';
import type { Transition } from './transition.js';

export function checkScheduling(system: System, state: KernelState): Verdict {
  for (let index = 0; index < state.tasks.length; index++) {
    const { name, priority, suspended, wait } = state.tasks[index];
    if (!(priority >= system.tasks[index].maxPriority && priority < system.priorities)) {
      return violated('a priority stays within its bounds', `${name} has priority ${priority}`);
    }
    if (state.running === null && !suspended && !wait) {
      return violated('the CPU never idles while a task is ready', `${name} is ready`);
    }
  }
  return undefined;
}

export function checkSchedulingStep(transition: Transition): Verdict {
  return checkPreemption(transition) ?? checkCursor(transition) ?? checkAttributes(transition);
}

function checkPreemption({ before, step, after, caller, answer }: Transition): Verdict {
  if (step.op === 'tick' || before.running === null || before.running === after.running) return undefined;
  const loser = after.tasks.find((task) => task.name === caller);
  if (!answer && (loser?.wait || loser?.suspended)) return undefined;
  return violated('only a tick preempts', `${before.running} lost the CPU to ${after.running ?? 'nobody'}`);
}

function checkCursor({ system, before, step, after }: Transition): Verdict {
  const times = step.times ?? 1;
  // Two states do not tell for how many of several ticks the CPU was idle.
  if (times > 1 && before.running === null && after.running !== null) return undefined;
  const started = after.running !== null && (step.op === 'tick' || after.running !== before.running);
  const expected = (before.cursor + (started ? times : 0)) % system.table.length;
  if (after.cursor === expected) return undefined;
  return violated('the cursor moves only when a task starts', `it is at row ${after.cursor}, not ${expected}`);
}

function checkAttributes({ before, step, after, caller, answer }: Transition): Verdict {
  // A task that suspends itself has no answer yet.
  const target = caller !== null && (answer?.status ?? 'ok') === 'ok' ? step.task : undefined;
  for (let index = 0; index < after.tasks.length; index++) {
    const task = after.tasks[index];
    let { priority, suspended } = before.tasks[index];
    if (target !== undefined && task.name === target) {
      priority = step.priority ?? priority;
      suspended = step.op === 'TS$SUSP' || (suspended && step.op !== 'TS$RESM');
    }
    if (task.priority === priority && task.suspended === suspended) continue;
    const found = `${task.name} has priority ${task.priority} and is ${task.suspended ? '' : 'not '}suspended`;
    return violated('priority and suspension change only by their calls', found);
  }
  return undefined;
}
