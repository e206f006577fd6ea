// Each call is answered once: at once, or when its task next runs after the wait.

import { sameResult } from '../../model/vocabulary/equality.js';
import { type KernelState, type TaskState, ticksIn } from '../../model/vocabulary/index.js';
import { type Verdict, violated } from './names.js';
import { returnTo, type Transition } from './transition.js';

const SEEN_ONCE = 'a result is seen once, when its task next runs';

export function checkResults({ tasks, running }: KernelState): Verdict {
  for (const { name, wait, result } of tasks) {
    if (result && wait) return violated(SEEN_ONCE, `${name} has a result while it still waits`);
    if (result && name === running) return violated(SEEN_ONCE, `${name} runs but has not seen its result`);
  }
  return undefined;
}

export function checkResultsStep(transition: Transition): Verdict {
  const { before, observation, after, caller } = transition;
  let answered = 0;
  for (let index = 0; index < after.tasks.length; index++) {
    const was = before.tasks[index];
    const now = after.tasks[index];
    const wasOwed = isOwedAnswer(was) || was.name === caller;
    if (wasOwed === isOwedAnswer(now) && !was.result) continue;
    if (!wasOwed) return violated(SEEN_ONCE, `${now.name} is in a call that it never made`);
    const result = isOwedAnswer(now) ? now.result : returnTo(observation, now.name);
    if (!result) return violated(SEEN_ONCE, `the result of ${now.name}'s call was lost`);
    if (was.result && !sameResult(was.result, result)) return violated(SEEN_ONCE, `${now.name}'s result changed`);
    if (!isOwedAnswer(now)) answered++;
  }
  if (answered !== observation.returns.length) return violated(SEEN_ONCE, 'a task got a result that it was not owed');
  return checkReturnsRan(transition);
}

/** Only in a step of several ticks can a task run and be gone again. */
function checkReturnsRan({ step, observation, after }: Transition): Verdict {
  if (observation.running !== after.running) {
    return violated(SEEN_ONCE, `${observation.running} is seen to run, but the state says ${after.running}`);
  }
  if (ticksIn(step) > 1) return undefined;
  for (const { task } of observation.returns) {
    if (task !== after.running) return violated(SEEN_ONCE, `${task} saw a result without running`);
  }
  return undefined;
}

function isOwedAnswer({ wait, result }: TaskState): boolean {
  return wait !== null || result !== null;
}
