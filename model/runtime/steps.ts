// Steps go into the machines as messages, and what the machines report comes out as an observation.

import { callBy } from '../machines/calls.js';
import { CLOCK, INTERRUPT, type Report, type Request, SCHEDULER } from '../machines/messages.js';
import { isInterruptSend, type Observation, type Return, type Step } from '../vocabulary/index.js';

const TICK: Request = { type: 'tick', to: CLOCK };

/** Follows a send from an interrupt, as only the scheduler knows whether the CPU changes hands. */
export const SIGNALLED: Request = { type: 'signalled', to: SCHEDULER };

/** For a tick, one tick. */
export function requestFor(step: Step): Request {
  if (step.op === 'tick') return TICK;
  if (step.op === 'IT$SIGN') return { type: 'IT$SIGN', to: step.exchange };
  if (isInterruptSend(step)) return callBy(INTERRUPT, step);
  return { type: 'call', to: SCHEDULER, call: step };
}

export function observe(running: string | null, reports: readonly Report[]): Observation {
  const returns: Return[] = [];
  const observation: { -readonly [Key in keyof Observation]: Observation[Key] } = { running, returns };
  for (const report of reports) {
    if (report.type === 'signed') observation.sign = report.value;
    else if (report.type === 'lineChanged') observation.line = report.value;
    else if (report.value.task === INTERRUPT) observation.sign = report.value.status;
    else returns.push(report.value);
  }
  return observation;
}
