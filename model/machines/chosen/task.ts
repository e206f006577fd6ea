import type { AnyStateMachine } from 'xstate';
import type { Rules } from '../../vocabulary/index.js';
import type { ChartOf } from '../typing.js';
import { canRetryAny, countsLeads, isFree, statesWhen, when } from './parts.js';
import { type Event, type TaskContext, task } from './task-setup.js';

const SUSPENDED: Record<Rules['suspendedWaiter'], string> = {
  keepsWaiting: 'A waiter keeps its place and its timer.',
  restarts: 'Its wait has ended, and a receive will be tried again.',
  aborts: 'Its wait has ended, and a receive will give `timeout`.',
};

export function taskMachineFor(rules: Rules): AnyStateMachine {
  const { suspendedWaiter, secondSuspend, strayResume, waiterOrder } = rules;
  const free = isFree(rules);
  const retries = canRetryAny(rules);
  const reserves = rules.mailboxGrant === 'reserve';
  const nests = secondSuspend === 'nests';
  const keepsWaiting = suspendedWaiter === 'keepsWaiting';
  const semaphoreRetries = rules.semaphoreGrant === 'retry';
  const mailboxRetries = rules.mailboxGrant === 'retry';
  const sendsWake = semaphoreRetries || mailboxRetries;

  const forgetLeads = when(countsLeads(rules), 'forgetLeads');
  const returns = ['returnResult', 'forgetCall'] as const;
  const retriesLate = ['disarm', free ? 'withdrawToRetryOrGiveUp' : 'withdrawToRetryLate'] as const;
  const onQueue = {
    reclass: when(waiterOrder !== 'fifo', { actions: ['setPriority', 'tellQueue'] }),
    sameClass: when(free && waiterOrder === 'priority', { actions: 'offerToRejoin' }),
    TS$SUSP: when(!keepsWaiting, { actions: suspendedWaiter === 'restarts' ? 'withdrawToRetry' : 'withdrawTimedOut' }),
    TS$RESM: when(strayResume === 'wakes', { guard: 'isActive', actions: 'withdrawTimedOut' }),
  } as const;
  const asleep = {
    TS$SUSP: when(!keepsWaiting, { actions: 'wakeUp' }),
    TS$RESM: when(strayResume === 'wakes', { guard: 'isActive', actions: 'wakeUp' }),
  } as const;

  return task.createMachine({
    id: 'task',
    description: 'What a task is doing and whether it is suspended. It sees an answer only while it has the CPU.',
    context: ({ input }) => input,
    type: 'parallel',
    on: {
      TS$GPRI: { actions: 'givePriority' },
      TS$SPRI: [
        { guard: 'isAboveMaxPriority', actions: 'range' },
        { guard: 'isNoClass', actions: 'range' },
        {
          guard: 'isSamePriority',
          actions: [...when(free, 'sayPrioritySet'), ...when(free && waiterOrder === 'priority', 'keepClass'), 'ok'],
        },
        { actions: [...when(free, 'sayPrioritySet'), 'reclass', 'ok'] },
      ],
    },
    states: {
      activity: {
        initial: 'ready',
        on: { reclass: { actions: 'setPriority' }, answer: { actions: 'keepAnswer' } },
        states: {
          ready: {
            description: 'Needs only the CPU. It is on the ready chain of its class unless it is suspended.',
            on: {
              boot: { actions: 'joinChain' },
              start: [
                { guard: 'hasResult', target: 'running', actions: returns },
                ...when(reserves, { guard: 'hasReservation', target: 'finishing', actions: 'claimSegment' }),
                ...when(free && sendsWake, { guard: 'mayGiveUp', target: 'finishing', actions: 'offerToGiveUp' }),
                ...when(retries, { guard: 'mustRetry', target: 'finishing', actions: 'tryAgain' }),
                { target: 'running' },
              ],
              expire: when(retries, { actions: ['disarm', 'markDue'] }),
              reclass: { guard: 'isActive', actions: ['leaveChain', 'setPriority', 'joinChain'] },
              TS$SUSP: { guard: 'isActive', actions: [...forgetLeads, 'leaveChain'] },
              resumed: { actions: 'joinChain' },
            },
          },
          running: {
            description: 'Makes calls. One that cannot be met at once comes back as `block`.',
            on: {
              proceed: { guard: 'hasResult', actions: returns },
              preempt: when(rules.preemption || rules.timeSlicing || free, 'ready'),
              reclass: { actions: ['setPriority', 'tellScheduler'] },
              TS$SUSP: { target: 'ready', actions: [...forgetLeads, 'vacateCpu'] },
              TS$TOKEN: { actions: 'giveToken' },
              TS$DLAY: { actions: 'armRelative' },
              TS$WAIT: { actions: 'armAbsolute' },
              block: [
                { guard: 'isNoWaitForm', actions: 'keepUnavailable' },
                { guard: 'isRelativeForm', actions: 'armRelative' },
                { guard: 'isAbsoluteForm', actions: 'armAbsolute' },
                { target: 'waiting.queued.unlimited' },
              ],
              passed: [
                { guard: 'isSleep', actions: ['keepOk', ...when(free, 'saySleepPassed')] },
                { actions: 'keepTimeout' },
              ],
              armed: [{ guard: 'isSleep', target: 'waiting.sleeping' }, { target: 'waiting.queued.timed' }],
              endless: when(rules.passedDeadline === 'sleeps', 'waiting.sleeping'),
            },
          },
          ...statesWhen(retries || reserves, {
            finishing: {
              description: 'Within a step: has the CPU again, and goes back to the object that it waited on.',
              on: {
                answer: { target: 'running', actions: ['keepAnswer', ...when(retries, 'disarm'), ...returns] },
                unmet: when(
                  retries,
                  { guard: 'deadlineHasCome', target: 'running', actions: ['keepTimeout', ...returns] },
                  { guard: 'hasDeadline', actions: 'armAgain' },
                  { target: 'waiting.queued.unlimited' },
                ),
                armed: when(retries, 'waiting.queued.timed'),
              },
            },
          }),
          waiting: {
            description: 'A wait ends exactly once.',
            entry: ['beginWait', ...forgetLeads],
            initial: 'queued',
            on: {
              release: [
                { guard: 'isActive', target: 'ready', actions: ['disarm', 'fixResult', 'joinChain'] },
                { target: 'ready', actions: ['disarm', 'fixResult'] },
              ],
              wake: [
                ...when(sendsWake, { guard: 'isActive', target: 'ready', actions: ['planRetry', 'joinChain'] }),
                ...when(retries && suspendedWaiter !== 'aborts', { target: 'ready', actions: 'planRetry' }),
              ],
              reserve: when(
                reserves,
                { guard: 'isActive', target: 'ready', actions: ['disarm', 'holdReservation', 'joinChain'] },
                ...when(keepsWaiting, { target: 'ready', actions: ['disarm', 'holdReservation'] }),
              ),
            },
            states: {
              queued: {
                entry: ['enqueue', 'vacateCpu'],
                initial: 'unlimited',
                on: onQueue,
                states: {
                  unlimited: {},
                  timed: {
                    on: {
                      expire: [
                        ...when(semaphoreRetries, { guard: 'isOnSemaphore', actions: retriesLate }),
                        ...when(mailboxRetries, { guard: 'isOnMailbox', actions: retriesLate }),
                        ...when(!semaphoreRetries || !mailboxRetries, { actions: 'withdrawTimedOut' }),
                      ],
                    },
                  },
                },
              },
              sleeping: { entry: 'vacateCpu', on: { expire: { actions: 'wakeUp' }, ...asleep } },
            },
          },
        },
      },
      suspension: {
        initial: 'active',
        states: {
          active: {
            on: {
              TS$SUSP: { target: 'suspended', actions: 'ok' },
              TS$RESM: [
                ...when(strayResume === 'wakes', { guard: 'isWaiting', actions: 'ok' }),
                { actions: strayResume === 'ok' ? 'ok' : 'state' },
              ],
            },
          },
          suspended: {
            description: SUSPENDED[suspendedWaiter],
            on: {
              TS$SUSP: { actions: [...when(nests, 'nest'), secondSuspend === 'state' ? 'state' : 'ok'] },
              TS$RESM: [
                ...when(nests, { guard: 'isNested', actions: ['unnest', 'ok'] }),
                { target: 'active', actions: ['endSuspension', 'ok'] },
              ],
            },
          },
        },
      },
    },
  } as const satisfies ChartOf<Event, TaskContext>);
}
