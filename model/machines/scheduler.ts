import { assign, emit, raise, setup } from 'xstate';
import { callBy } from './calls.js';
import type { Message, SchedulerEvent, TaskName } from './messages.js';
import { type ChartOf, field } from './typing.js';

type Chain = readonly TaskName[];

type Event = SchedulerEvent | { type: 'pick' };

export interface SchedulerContext {
  readonly table: readonly number[];
  readonly cursor: number;
  /** One chain per class, oldest first. */
  readonly ready: readonly Chain[];
  readonly running: TaskName | null;
}

function wantedClass({ table, cursor }: SchedulerContext): number {
  return table[cursor];
}

/** The first class from `start` downwards in which a task is ready, or -1. */
function readyClassFrom({ ready }: SchedulerContext, start: number): number {
  for (let priority = start; priority < ready.length; priority++) if (ready[priority].length > 0) return priority;
  return -1;
}

function startHeadOf(priority: number, { ready }: SchedulerContext): Partial<SchedulerContext> {
  return { running: ready[priority][0], ready: ready.with(priority, ready[priority].slice(1)) };
}

function changeChain(
  { ready }: SchedulerContext,
  priority: number,
  change: (chain: Chain) => Chain,
): Partial<SchedulerContext> {
  return { ready: ready.with(priority, change(ready[priority])) };
}

export const schedulerMachine = setup({
  types: {} as {
    context: SchedulerContext;
    input: SchedulerContext;
    events: Event;
    emitted: Message;
  },
  guards: {
    wantedClassIsReady: ({ context }) => context.ready[wantedClass(context)].length > 0,
    lowerClassIsReady: ({ context }) => readyClassFrom(context, wantedClass(context) + 1) >= 0,
    higherClassIsReady: ({ context }) => readyClassFrom(context, 0) >= 0,
  },
  actions: {
    passCallOn: emit(({ context, event }) => callBy(context.running as TaskName, field(event, 'call'))),
    preemptRunning: emit(({ context }) => ({ type: 'preempt', to: context.running as TaskName })),
    appendToChain: assign(({ context, event }) =>
      changeChain(context, field(event, 'priority'), (chain) => [...chain, field(event, 'task')]),
    ),
    removeFromChain: assign(({ context, event }) =>
      changeChain(context, field(event, 'priority'), (chain) => chain.filter((task) => task !== field(event, 'task'))),
    ),
    readTable: raise({ type: 'pick' }),
    takeFromWantedClass: assign(({ context }) => startHeadOf(wantedClass(context), context)),
    takeFromNextLowerClass: assign(({ context }) =>
      startHeadOf(readyClassFrom(context, wantedClass(context) + 1), context),
    ),
    takeFromHighestClass: assign(({ context }) => startHeadOf(readyClassFrom(context, 0), context)),
    takeNobody: assign(() => ({ running: null })),
    moveCursor: assign(({ context }) => ({ cursor: (context.cursor + 1) % context.table.length })),
    startTask: emit(({ context }) => ({ type: 'start', to: context.running as TaskName })),
  },
}).createMachine({
  id: 'scheduler',
  description: 'Keeps the ready chains, and gives the CPU to a task as the scheduler table says.',
  context: ({ input }) => input,
  initial: 'idle',
  on: {
    join: { actions: 'appendToChain' },
    leave: { actions: 'removeFromChain' },
  },
  states: {
    idle: {
      description: 'No task is ready, so a call has nobody to make it.',
      on: { boot: 'dispatching', tick: 'dispatching', signalled: 'dispatching', call: {} },
    },
    dispatching: {
      description: 'Passed through within a step.',
      entry: 'readTable',
      on: {
        pick: [
          { guard: 'wantedClassIsReady', target: 'busy', actions: 'takeFromWantedClass' },
          { guard: 'lowerClassIsReady', target: 'busy', actions: 'takeFromNextLowerClass' },
          { guard: 'higherClassIsReady', target: 'busy', actions: 'takeFromHighestClass' },
          { target: 'idle', actions: 'takeNobody' },
        ],
      },
    },
    busy: {
      description: 'A task runs. Only a tick takes the CPU from it; a task that becomes ready does not.',
      entry: ['moveCursor', 'startTask'],
      on: {
        call: { actions: 'passCallOn' },
        tick: { actions: 'preemptRunning' },
        signalled: {},
        yield: 'dispatching',
      },
    },
  },
} as const satisfies ChartOf<Event, SchedulerContext>);
