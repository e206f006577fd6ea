// A fault in what the managers share, such as the time chains, may be met through any of them. Sleeps and semaphores
// take the fewest steps to set up, so other waits are tried as those.

import {
  CALLS,
  CONNECTS,
  callInForm,
  type Scenario,
  SEGMENT_RECEIVES,
  type Step,
  UNIT_RECEIVES,
} from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { spans } from '../generation/spans.js';
import { type Edit, fieldsOf, unusedName } from './edit.js';
import { removeObjects } from './objects.js';

function asSleep(step: Step): Step {
  if ('ticks' in step) return { op: 'TS$DLAY', ticks: step.ticks };
  return 'until' in step ? { op: 'TS$WAIT', until: step.until } : step;
}

export function* waitsAsSleeps({ system, steps }: Scenario): Generator<Edit> {
  for (const [start, end] of spans(steps.length)) {
    const changed = (step: Step, index: number): Step => (index >= start && index < end ? asSleep(step) : step);
    yield (): Scenario => ({ system, steps: steps.map(changed) });
  }
}

/** A connection or a segment becomes one unit. */
function onSemaphore(step: Step, semaphore: string): Step {
  const { op, exchange: _exchange, mailbox: _mailbox, segment: _segment, ...rest } = fieldsOf(step);
  if (op === 'IT$DCON' || op === 'MB$SEND') return { op: 'SF$SEND', semaphore, units: 1, ...rest } as Step;
  if (op === 'tick' || ![...CONNECTS, ...SEGMENT_RECEIVES].includes(op)) return step;
  return { op: callInForm(UNIT_RECEIVES, CALLS[op].waitForm), semaphore, units: 1, ...rest } as Step;
}

export function* objectsAsSemaphores(scenario: Scenario): Generator<Edit> {
  const { system, steps } = scenario;
  const semaphore = unusedName(scenario, 's');
  const used = new Set(steps.flatMap((step: Step) => fieldsOf(step).mailbox ?? fieldsOf(step).exchange ?? []));
  for (const name of used) {
    const mailbox = findNamed(system.mailboxes, name);
    const kind = mailbox ? 'mailbox' : 'exchange';
    const count = mailbox ? mailbox.segments.length : 1;
    const translated = steps.map((step: Step) => (fieldsOf(step)[kind] === name ? onSemaphore(step, semaphore) : step));
    const semaphores = [...system.semaphores, { name: semaphore, count }];
    yield (): Scenario => removeObjects({ system: { ...system, semaphores }, steps: translated }, kind, [name]);
  }
}
