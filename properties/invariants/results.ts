// Each call is answered once: at once, or when its task next runs.

import { sameResult } from '../../model/vocabulary/equality.js';
import { type KernelState, type TaskState, ticksIn } from '../../model/vocabulary/index.js';
import type { Flaw, Invariant } from './invariant.js';
import { returnTo, type Transition } from './transition.js';

export const RESULTS: Invariant = {
  name: 'a result is seen once, when its task next runs',
  ofState: strayResult,
  ofStep: mishandledResult,
};

function strayResult({ tasks, running }: KernelState): Flaw {
  for (const { name, wait, result, retry, reservation } of tasks) {
    if (!result && !retry && reservation === undefined) continue;
    if (result && (retry || reservation !== undefined)) return `${name} has a result but is still to receive`;
    if (wait) return `${name} has a result while it still waits`;
    if (name === running) return `${name} runs but has not seen its result`;
  }
  return undefined;
}

function mishandledResult(transition: Transition): Flaw {
  const { before, observation, after, caller } = transition;
  let answered = 0;
  for (let index = 0; index < after.tasks.length; index++) {
    const was = before.tasks[index];
    const now = after.tasks[index];
    const wasOwed = isOwedAnswer(was) || was.name === caller;
    if (wasOwed === isOwedAnswer(now) && !was.result) continue;
    if (!wasOwed) return `${now.name} is in a call that it never made`;
    const result = isOwedAnswer(now) ? now.result : returnTo(observation, now.name);
    if (!result) return `the result of ${now.name}'s call was lost`;
    if (was.result && !sameResult(was.result, result)) return `${now.name}'s result changed`;
    if (!isOwedAnswer(now)) answered++;
  }
  if (answered !== observation.returns.length) return 'a task got a result that it was not owed';
  return checkReturnsRan(transition);
}

/** Only in a step of several ticks can a task run and be gone again. */
function checkReturnsRan({ step, observation, after }: Transition): Flaw {
  if (observation.running !== after.running) {
    return `${observation.running} is seen to run, but the state says ${after.running}`;
  }
  if (ticksIn(step) > 1) return undefined;
  for (const { task } of observation.returns) {
    if (task !== after.running) return `${task} saw a result without running`;
  }
  return undefined;
}

function isOwedAnswer({ wait, result, retry, reservation }: TaskState): boolean {
  return wait !== null || result !== null || retry !== undefined || reservation !== undefined;
}
