import { type AnyStateMachine, assign, emit, raise, setup } from 'xstate';
import { callBy } from './calls.js';
import { internal, type Message, type Received } from './messages.js';

export interface SchedulerContext {
  readonly table: readonly number[];
  readonly cursor: number;
  /** One chain per class, oldest first. */
  readonly ready: readonly (readonly string[])[];
  readonly running: string | null;
}

type Event = Received<'boot' | 'call' | 'tick' | 'signalled' | 'yield' | 'join' | 'leave' | 'pick'>;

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

export const schedulerMachine: AnyStateMachine = setup({
  types: {} as { context: SchedulerContext; input: SchedulerContext; events: Event; emitted: Message },
  guards: {
    wantedClassIsReady: ({ context }) => context.ready[wantedClass(context)].length > 0,
    lowerClassIsReady: ({ context }) => readyClassFrom(context, wantedClass(context) + 1) >= 0,
    higherClassIsReady: ({ context }) => readyClassFrom(context, 0) >= 0,
  },
  actions: {
    passCallOn: emit(({ context, event }) => callBy(context.running as string, event.call)),
    preemptRunning: emit(({ context }) => ({ type: 'preempt', to: context.running as string })),
    appendToChain: assign(({ context: { ready }, event: { priority, task } }) => ({
      ready: ready.with(priority, [...ready[priority], task]),
    })),
    removeFromChain: assign(({ context: { ready }, event: { priority, task } }) => ({
      ready: ready.with(
        priority,
        ready[priority].filter((other) => other !== task),
      ),
    })),
    readTable: raise(internal('pick')),
    takeFromWantedClass: assign(({ context }) => startHeadOf(wantedClass(context), context)),
    takeFromNextLowerClass: assign(({ context }) =>
      startHeadOf(readyClassFrom(context, wantedClass(context) + 1), context),
    ),
    takeFromHighestClass: assign(({ context }) => startHeadOf(readyClassFrom(context, 0), context)),
    takeNobody: assign(() => ({ running: null })),
    moveCursor: assign(({ context }) => ({ cursor: (context.cursor + 1) % context.table.length })),
    startTask: emit(({ context }) => ({ type: 'start', to: context.running as string })),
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
});
