// Priorities, and when the CPU may change hands.

import {
  CALLS,
  isInterruptSend,
  type KernelState,
  type Lead,
  type Rules,
  type System,
  type TaskState,
  ticksIn,
} from '../../model/vocabulary/index.js';
import { findNamed } from '../../model/vocabulary/names.js';
import { type Flaw, hasSecondTries, type Invariant, onlyTicksPreempt } from './invariant.js';
import { couldTryAgain, subjectOf, type Transition } from './transition.js';

export const SCHEDULING: readonly Invariant[] = [
  { name: 'a priority stays within its bounds', ofState: priorityOutOfBounds },
  { name: 'the CPU never idles while a task is ready', ofState: idleBesideReady },
  { name: 'no ready task is above the running one', under: ({ preemption }: Rules) => preemption, ofState: outranked },
  { name: 'only a tick preempts', under: onlyTicksPreempt, ofStep: lostWithoutCause },
  {
    name: 'a task loses the CPU only as the rules allow',
    under: (rules: Rules) => !onlyTicksPreempt(rules),
    ofStep: lostWithoutCause,
  },
  {
    name: 'turns are fair',
    under: ({ tieBreak, timeSlicing }: Rules) => tieBreak === 'free' && timeSlicing,
    ofState: barredTaskRuns,
    ofStep: miscountedLead,
  },
  {
    name: 'the cursor moves only when a task starts',
    // Two states do not show the tasks that were started only to wait again.
    under: (rules: Rules) => onlyTicksPreempt(rules) && !hasSecondTries(rules),
    ofStep: strayCursor,
  },
];

function priorityOutOfBounds({ tasks }: KernelState, system: System): Flaw {
  for (let index = 0; index < tasks.length; index++) {
    const { name, priority } = tasks[index];
    if (!(priority >= system.tasks[index].maxPriority && priority < system.priorities)) {
      return `${name} has priority ${priority}`;
    }
  }
  return undefined;
}

function idleBesideReady({ running, tasks }: KernelState): Flaw {
  const ready = running === null ? tasks.find(({ suspended, wait }: TaskState) => !suspended && !wait) : undefined;
  return ready && `${ready.name} is ready`;
}

function outranked({ running, tasks, ready }: KernelState): Flaw {
  if (running === null) return undefined;
  const [higher] = ready.slice(0, findNamed(tasks, running).priority).flat();
  return higher && `${higher} is ready while ${running} runs`;
}

function lostWithoutCause(transition: Transition): Flaw {
  const { rules, before, step, after, caller } = transition;
  if (before.running === null || before.running === after.running) return undefined;
  if (step.op === 'tick' && rules.timeSlicing) return undefined;
  const loser = findNamed(after.tasks, before.running);
  if (caller !== null && (loser.wait || loser.suspended)) return undefined;
  if (rules.preemption && higherTaskRan(transition, loser)) return undefined;
  if (rules.tieBreak === 'free' && wasFreeToYield(transition)) return undefined;
  return `${before.running} lost the CPU to ${after.running ?? 'nobody'}`;
}

/** It may have run only to try again, and be waiting once more. */
function higherTaskRan(transition: Transition, loser: TaskState): boolean {
  const { before, after } = transition;
  const ran = ({ name, wait }: TaskState, index: number): boolean =>
    name === after.running || (wait !== null && couldTryAgain(transition, before.tasks[index]));
  return after.tasks.some((task: TaskState, index: number) => task.priority < loser.priority && ran(task, index));
}

function wasFreeToYield({ rules, before, step, answer }: Transition): boolean {
  if (step.op === 'tick') return before.mayYield === true;
  if (isInterruptSend(step)) return rules.timeSlicing;
  return answer?.status === 'ok' && (step.op === 'TS$SPRI' || CALLS[step.op].waitKind === 'sleep');
}

function barredTaskRuns({ running, leads = [] }: KernelState): Flaw {
  const bar = leads.find(({ task, ticks }: Lead) => task === running && ticks >= 2);
  return bar && `${running} runs on, ${bar.ticks} ticks ahead of ${bar.over}`;
}

/** Two states do not show who ran during several ticks. */
function miscountedLead(transition: Transition): Flaw {
  const { before, step, after } = transition;
  if (ticksIn(step) > 1) return undefined;
  const leadIn = ({ leads = [] }: KernelState, task: string, over: string): number =>
    leads.find((lead: Lead) => lead.task === task && lead.over === over)?.ticks ?? 0;
  const isCleared = (name: string): boolean => {
    const { wait, suspended } = findNamed(after.tasks, name);
    return wait !== null || suspended || name === subjectOf(transition, 'TS$SPRI');
  };
  const ran = step.op === 'tick' && before.running !== null ? findNamed(before.tasks, before.running) : undefined;
  const grown = ran ? before.ready[ran.priority].map((over: string) => ({ task: ran.name, over })) : [];
  for (const { task, over } of [...grown, ...(before.leads ?? []), ...(after.leads ?? [])]) {
    const growth = task === ran?.name && before.ready[ran.priority].includes(over) ? 1 : 0;
    const cleared = over === after.running || isCleared(task) || isCleared(over);
    const expected = cleared ? 0 : leadIn(before, task, over) + growth;
    const found = leadIn(after, task, over);
    if (found !== expected) return `the lead of ${task} over ${over} is ${found}, not ${expected}`;
  }
  return undefined;
}

function strayCursor({ system, before, step, after }: Transition): Flaw {
  const times = step.times ?? 1;
  // Two states do not tell for how many of several ticks the CPU was idle.
  if (times > 1 && before.running === null && after.running !== null) return undefined;
  const started = after.running !== null && (step.op === 'tick' || after.running !== before.running);
  const expected = (before.cursor + (started ? times : 0)) % system.table.length;
  return after.cursor === expected ? undefined : `it is at row ${after.cursor}, not ${expected}`;
}
