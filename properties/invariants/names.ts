// What must always hold, in plain words. None of it is computed by running a kernel, so it checks the model too.

export const INVARIANTS = [
  'the state holds the declared objects',
  'every task is in exactly one place',
  'a priority stays within its bounds',
  'the CPU never idles while a task is ready',
  'only a tick preempts',
  'the cursor moves only when a task starts',
  'priority and suspension change only by their calls',
  'a result is seen once, when its task next runs',
  'a refused call changes nothing',
  'queues are first in, first out',
  'the timers are the timed waits, in order',
  'the clock counts the ticks',
  'no deadline is missed',
  'no wait times out early',
  'units are conserved',
  'no servable head waits',
  'segments are conserved',
  "one of a mailbox's queues is empty",
  'buffer positions are conserved',
  'nobody waits for an exchange in vain',
  'only the connected task has positions',
  'the flow follows the margins',
  'the line follows gate and flow',
  'every change of a line is reported',
] as const;

export type Invariant = (typeof INVARIANTS)[number];

export interface Violation {
  readonly invariant: Invariant;
  readonly detail: string;
}

/** What a check gives: the first violation, if there is one. */
export type Verdict = Violation | undefined;

export function violated(invariant: Invariant, detail: string): Violation {
  return { invariant, detail };
}
