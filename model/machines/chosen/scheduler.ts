import { type AnyStateMachine, assign, emit, raise, setup } from 'xstate';
import { type Lead, needsStrictPriority, type Rules } from '../../vocabulary/index.js';
import { callBy } from '../calls.js';
import { SCHEDULER, type TaskName } from '../messages.js';
import type { SchedulerContext as TermesContext } from '../scheduler.js';
import { type ChartOf, field } from '../typing.js';
import { grownLeads, notBarred, withoutLeadsOfAndOver, withoutLeadsOver } from './leads.js';
import { type Message, oneOf, type Request, type SchedulerEvent } from './messages.js';
import { canRetryAny, countsLeads, isFree, statesWhen, when } from './parts.js';

type Event = SchedulerEvent | { type: 'pick' };
type Chain = readonly TaskName[];

export interface SchedulerContext extends TermesContext {
  /** The present class of the running task. */
  readonly priority: number;
  readonly leads: readonly Lead[];
  /** The task that has set its own priority to the same value, until another runs or the CPU idles. */
  readonly mayYield: TaskName | null;
}

type Changes = Partial<SchedulerContext>;

/** The first class from `start` downwards in which a task is ready, or -1. */
function readyClassFrom({ ready }: SchedulerContext, start: number): number {
  for (let priority = start; priority < ready.length; priority++) if (ready[priority].length > 0) return priority;
  return -1;
}

function changeChain({ ready }: SchedulerContext, priority: number, change: (chain: Chain) => Chain): Changes {
  return { ready: ready.with(priority, change(ready[priority])) };
}

function take(context: SchedulerContext, priority: number, running: TaskName = context.ready[priority][0]): Changes {
  const { ready } = changeChain(context, priority, (chain) => chain.filter((task) => task !== running));
  return { ready, running, priority };
}

const scheduler = setup({
  types: {} as { context: SchedulerContext; input: SchedulerContext; events: Event; emitted: Message },
  guards: {
    tableFindsTask: ({ context }) => readyClassFrom(context, context.table[context.cursor]) >= 0,
    someTaskIsReady: ({ context }) => readyClassFrom(context, 0) >= 0,
    higherTaskIsReady: ({ context: { ready, priority } }) =>
      ready.some((chain, each) => each < priority && chain.length > 0),
    isOwnSamePriority: ({ context, event }) => field(event, 'same') && field(event, 'task') === context.running,
    mayYield: ({ context }) => context.mayYield !== null,
  },
  actions: {
    passCallOn: emit(({ context, event }) => callBy(context.running as TaskName, field(event, 'call')) as Request),
    // Sent, not raised: the call has its whole effect first.
    settleAfterwards: emit({ type: 'settle', to: SCHEDULER }),
    settleNow: raise({ type: 'settle' }),
    letProceed: emit(({ context }) => ({ type: 'proceed', to: context.running as TaskName })),
    offerYield: emit(
      oneOf([
        { type: 'keep', to: SCHEDULER },
        { type: 'yield', to: SCHEDULER },
      ]),
    ),
    stopRunning: emit(({ context }) => ({ type: 'preempt', to: context.running as TaskName })),
    putAtHead: assign(({ context }) =>
      changeChain(context, context.priority, (chain) => [context.running as TaskName, ...chain]),
    ),
    putAtTail: assign(({ context }) =>
      changeChain(context, context.priority, (chain) => [...chain, context.running as TaskName]),
    ),
    appendToChain: assign(({ context, event }) =>
      changeChain(context, field(event, 'priority'), (chain) => [...chain, field(event, 'task')]),
    ),
    removeFromChain: assign(({ context, event }) =>
      changeChain(context, field(event, 'priority'), (chain) => chain.filter((task) => task !== field(event, 'task'))),
    ),
    notePriority: assign(({ event }) => ({ priority: field(event, 'priority') })),

    lookAtChains: raise({ type: 'pick' }),
    takeByTable: assign(({ context }) => take(context, readyClassFrom(context, context.table[context.cursor]))),
    takeFromHighestClass: assign(({ context }) => take(context, readyClassFrom(context, 0))),
    offerHighestClass: emit(({ context }) => {
      const allowed = notBarred(context.leads, context.ready[readyClassFrom(context, 0)]);
      return oneOf(allowed.map((task) => ({ type: 'choose', to: SCHEDULER, task })));
    }),
    takeChosen: assign(({ context, event }) => take(context, readyClassFrom(context, 0), field(event, 'task'))),
    takeNobody: assign(() => ({ running: null, mayYield: null })),
    moveCursor: assign(({ context }) => ({ cursor: (context.cursor + 1) % context.table.length })),
    startTask: emit(({ context }) => ({ type: 'start', to: context.running as TaskName })),

    growLeads: assign(({ context: { leads, running, ready, priority } }) => ({
      leads: grownLeads(leads, running as TaskName, ready[priority]),
    })),
    clearLeadsOverIt: assign(({ context }) => ({ leads: withoutLeadsOver(context.leads, context.running) })),
    clearLeadsBothWays: assign(({ context, event }) => ({
      leads: withoutLeadsOfAndOver(context.leads, field(event, 'task')),
    })),
    permitYield: assign(({ context }) => ({ mayYield: context.running })),
    endOthersPermission: assign(({ context: { mayYield, running } }) => ({
      mayYield: mayYield === running ? mayYield : null,
    })),
  },
});

export function schedulerMachineFor(rules: Rules): AnyStateMachine {
  const { preemption, timeSlicing } = rules;
  const free = isFree(rules);
  const leads = countsLeads(rules);
  const permission = free && !timeSlicing;
  const hasTable = !needsStrictPriority(rules);

  const start = [
    ...when(hasTable, 'moveCursor'),
    ...when(leads, 'clearLeadsOverIt'),
    ...when(permission, 'endOthersPermission'),
    'startTask',
  ] as const;
  const preempt = when(preemption, {
    guard: 'higherTaskIsReady',
    target: 'dispatching',
    actions: ['putAtHead', 'stopRunning'],
  });
  const yields = { target: 'dispatching', actions: ['putAtTail', 'stopRunning'] } as const;
  const yieldsIfPermitted = when(free, { guard: 'mayYield', target: 'freeToYield', actions: 'settleNow' });
  const proceeds = { target: 'busy', actions: 'letProceed' } as const;

  return scheduler.createMachine({
    id: 'scheduler',
    description: 'Keeps the ready chains, and decides after every call, tick and interrupt who has the CPU.',
    context: ({ input }) => input,
    initial: 'idle',
    on: {
      join: { actions: 'appendToChain' },
      leave: { actions: 'removeFromChain' },
      reclassRunning: { actions: 'notePriority' },
      forgetLeads: when(leads, { actions: 'clearLeadsBothWays' }),
    },
    states: {
      idle: {
        description: 'No task is ready, so a call has nobody to make it.',
        on: { boot: 'dispatching', tick: 'dispatching', signalled: 'dispatching', call: {} },
      },
      dispatching: {
        description: 'Passed through within a step.',
        entry: 'lookAtChains',
        on: {
          pick: [
            ...when(hasTable, { guard: 'tableFindsTask', target: 'busy', actions: ['takeByTable', ...start] }),
            ...when(!free, { guard: 'someTaskIsReady', target: 'busy', actions: ['takeFromHighestClass', ...start] }),
            ...when(free, { guard: 'someTaskIsReady', actions: 'offerHighestClass' }),
            { target: 'idle', actions: 'takeNobody' },
          ],
          choose: when(free, { target: 'busy', actions: ['takeChosen', ...start] }),
        },
      },
      busy: {
        description: 'A task runs.',
        on: {
          call: { target: 'calling', actions: ['passCallOn', 'settleAfterwards'] },
          tickBegins: when(leads, { actions: 'growLeads' }),
          tick: [...when(timeSlicing, yields), ...when(!timeSlicing, ...preempt, ...yieldsIfPermitted, {})],
          signalled: [...when(leads, { target: 'freeToYield', actions: 'settleNow' }), ...when(!leads, ...preempt, {})],
          vacate: when(canRetryAny(rules), 'dispatching'),
        },
      },
      calling: {
        description: 'Within a step: the call takes effect, but its caller has not yet seen the answer.',
        on: {
          vacate: 'dispatching',
          settle: [...preempt, proceeds],
          sleepPassed: when(free, 'freeToYield'),
          prioritySet: [
            ...when(permission, { guard: 'isOwnSamePriority', target: 'freeToYield', actions: 'permitYield' }),
            ...when(free, { target: 'freeToYield', actions: when(leads, 'clearLeadsBothWays') }),
          ],
        },
      },
      ...statesWhen(free, {
        freeToYield: {
          description: 'Within a step: the running task may yield, or not.',
          on: { settle: [...preempt, { actions: 'offerYield' }], keep: proceeds, yield: yields },
        },
      }),
    },
  } as const satisfies ChartOf<Event, SchedulerContext>);
}
