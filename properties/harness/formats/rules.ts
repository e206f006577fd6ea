// The `rules` of a system: their shape, and their fit with its objects.

import { z } from 'zod';
import {
  differingRules,
  needsStrictPriority,
  RULE_VALUES,
  type Rules,
  type System,
  TERMES_RULES,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { FieldError, type Path, quote } from './field-error.js';
import { defaulted, exactly, integer } from './fields.js';

/** One of the listed values, written in any case. */
function choice<Name extends keyof typeof RULE_VALUES>(name: Name, description: string): z.ZodType<Rules[Name]> {
  const values: readonly (string | boolean)[] = RULE_VALUES[name];
  const spelled = (value: unknown): unknown =>
    values.find((each: unknown) => typeof value === 'string' && `${each}`.toLowerCase() === value.toLowerCase()) ??
    value;
  const schema = z.preprocess(spelled, z.literal(values, { error: `Use one of: ${values.join(', ')}.` }));
  return defaulted(schema as z.ZodType as z.ZodType<Rules[Name]>, TERMES_RULES[name], description);
}

export const rulesSchema: z.ZodType<Rules> = exactly({
  preemption: choice('preemption', 'Whether a task that becomes ready takes the CPU from a lower one.'),
  timeSlicing: choice('timeSlicing', 'Whether the running task yields at every tick.'),
  tieBreak: choice('tieBreak', 'Which of several ready tasks of one class runs first.'),
  waiterOrder: choice('waiterOrder', 'The order of the tasks that wait on one object.'),
  semaphoreGrant: choice('semaphoreGrant', 'What a semaphore promises the waiter that it wakes.'),
  mailboxGrant: choice('mailboxGrant', 'What a mailbox promises the waiter that it wakes.'),
  suspendedWaiter: choice('suspendedWaiter', 'What TS$SUSP does to a wait.'),
  secondSuspend: choice('secondSuspend', 'What TS$SUSP does to a suspended task.'),
  strayResume: choice('strayResume', 'What TS$RESM does to a task that is not suspended.'),
  passedDeadline: choice('passedDeadline', 'What TS$WAIT does with a time that has passed.'),
  mailboxCapacity: integer(1, WORD_MAX)
    .nullable()
    .prefault(null)
    .describe('The most segments that a mailbox holds; null for no limit.'),
  resend: choice('resend', 'What MB$SEND does with a segment that is still queued.'),
});

/** Throws a `FieldError` if the system cannot have those rules. */
export function checkFit({ table, mailboxes, exchanges }: System, rules: Rules, root: Path): void {
  if (needsStrictPriority(rules) && (table.length > 1 || table[0] !== 0)) {
    const rule = rules.preemption ? 'preemption' : 'tieBreak: free';
    const reason = `the table is not [0], though ${rule} always serves the highest class first`;
    throw new FieldError([...root, 'table'], reason, 'Leave the table out.');
  }
  const [other] = differingRules(rules);
  if (other !== undefined && exchanges.length > 0) {
    const reason = `IT exchanges exist only under TERMES's rules, and ${other} is ${rules[other]}`;
    const remedy = 'Leave the exchanges out. An interrupt can send to a semaphore or a mailbox instead.';
    throw new FieldError([...root, 'exchanges'], reason, remedy);
  }
  for (const [index, { name, segments }] of mailboxes.entries()) {
    if (segments.length <= (rules.mailboxCapacity ?? segments.length)) continue;
    const reason = `the mailbox ${quote(name)} holds ${segments.length} segments, and mailboxCapacity is ${rules.mailboxCapacity}`;
    throw new FieldError([...root, 'mailboxes', index, 'segments'], reason, 'List fewer, or raise the capacity.');
  }
}
