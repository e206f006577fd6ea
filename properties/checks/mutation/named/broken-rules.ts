// The rule that each named mutant breaks, model-labelled from its description alone. The ranking of rules is measured
// against these, so a label must never be changed to suit it. The faults of interrupts.ts show in no scenario.

export const BROKEN_RULES: Readonly<Record<string, string>> = {
  'timeout-strands-waiters': 'semaphore.serve-after-timeout',
  'count-rolls-over': 'semaphore.overflow',
  'reset-leaves-waiters': 'semaphore.init',
  'queued-segment-sent-again': 'mailbox.resend',
  'segment-stolen-from-waiter': 'wait.hand-off',
  'small-ring-stays-stopped': 'flow.open',
  'overflow-masks-line': 'status.refusal',
  'connect-displaces-owner': 'exchange.connection',
  'disconnect-disables-line': 'exchange.disconnect',
  'wake-up-lifts-suspension': 'task.suspended-waiter',
  'resume-aborts-wait': 'task.stray-resume',
  'resume-cuts-sleep-short': 'task.suspended-waiter',
  'priority-change-unlinks-head': 'task.priority-change',
  'lowering-priority-dispatches': 'schedule.no-preemption',
  'preemption-renews-turn': 'tick.requeue',
  'deadline-by-magnitude': 'tick.expiry',
  'deadline-zero-is-never': 'tick.expiry',
  'past-limit-is-far-future': 'wait.absolute',
  'absolute-wait-ends-early': 'wait.absolute',
  'cancel-loses-interval': 'tick.expiry',
  'sleep-keeps-old-result': 'task.sleep-result',
};
