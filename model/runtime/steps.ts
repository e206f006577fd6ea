// Steps go into the machines as messages, and what the machines report comes out as an observation.

import { CLOCK, type Report, type Request, SCHEDULER } from '../machines/messages.js';
import type { Observation, Return, Step } from '../vocabulary/index.js';

const TICK: Request = { type: 'tick', to: CLOCK };

/** For a tick, one tick. */
export function requestFor(step: Step): Request {
  if (step.op === 'tick') return TICK;
  if (step.op === 'IT$SIGN') return { type: 'IT$SIGN', to: step.exchange };
  return { type: 'call', to: SCHEDULER, call: step };
}

export function observe(running: string | null, reports: readonly Report[]): Observation {
  const returns: Return[] = [];
  const observation: { -readonly [Key in keyof Observation]: Observation[Key] } = { running, returns };
  for (const report of reports) {
    if (report.type === 'returned') returns.push(report.value);
    else if (report.type === 'signed') observation.sign = report.value;
    else observation.line = report.value;
  }
  return observation;
}
