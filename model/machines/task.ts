import { assign, emit, raise, setup, stateIn } from 'xstate';
import { CALLS, type Result } from '../vocabulary/index.js';
import {
  CLOCK,
  type Message,
  type QueueName,
  returned,
  SCHEDULER,
  type TaskEvent,
  type TaskName,
  type Want,
} from './messages.js';
import { argument, type ChartOf, field } from './typing.js';

export interface TaskContext {
  readonly name: TaskName;
  readonly priority: number;
  readonly maxPriority: number;
  readonly classes: number;
  readonly want: Want | null;
  /** What the task will see when it next runs. */
  readonly result: Result | null;
}

type Raised = { type: 'reclass'; priority: number };

const SLEEP: Want = { kind: 'sleep', object: null, units: null };
const OK: Result = { status: 'ok' };

/** A call that blocked says what it wants; TS$DLAY and TS$WAIT want only time. */
function wantOf(event: TaskEvent | Raised): Want {
  return event.type === 'block' ? event.want : SLEEP;
}

export const taskMachine = setup({
  types: {} as { context: TaskContext; input: TaskContext; events: TaskEvent | Raised; emitted: Message },
  guards: {
    isActive: stateIn({ suspension: 'active' }),
    isSuspended: stateIn({ suspension: 'suspended' }),
    isCaller: ({ context, event }) => field(event, 'task') === context.name,
    hasResult: ({ context }) => context.result !== null,
    isAboveMaxPriority: ({ context, event }) => argument(event, 'priority') < context.maxPriority,
    isNoClass: ({ context, event }) => argument(event, 'priority') >= context.classes,
    isSamePriority: ({ context, event }) => argument(event, 'priority') === context.priority,
    isNoWaitForm: ({ event }) => CALLS[argument(event, 'op')].waitForm === 'none',
    isRelativeForm: ({ event }) => CALLS[argument(event, 'op')].waitForm === 'relative',
    isAbsoluteForm: ({ event }) => CALLS[argument(event, 'op')].waitForm === 'absolute',
    isSleep: ({ event }) => field(event, 'want').kind === 'sleep',
  },
  actions: {
    ok: emit(({ event }) => returned(field(event, 'task'), 'ok')),
    timeout: emit(({ event }) => returned(field(event, 'task'), 'timeout')),
    range: emit(({ event }) => returned(field(event, 'task'), 'range')),
    state: emit(({ event }) => returned(field(event, 'task'), 'state')),
    unavailable: emit(({ context }) => returned(context.name, 'unavailable')),
    giveToken: emit(({ context, event }) => returned(field(event, 'task'), 'ok', context.name)),
    givePriority: emit(({ context, event }) => returned(field(event, 'task'), 'ok', context.priority)),

    reclass: raise(({ event }) => ({ type: 'reclass', priority: argument(event, 'priority') })),
    setPriority: assign(({ event }) => ({ priority: field(event, 'priority') })),
    joinChain: emit(({ context: { name, priority } }) => ({ type: 'join', to: SCHEDULER, task: name, priority })),
    leaveChain: emit(({ context: { name, priority } }) => ({ type: 'leave', to: SCHEDULER, task: name, priority })),
    yieldCpu: emit({ type: 'yield', to: SCHEDULER }),

    armRelative: emit(({ context, event }) => ({
      type: 'armRelative',
      to: CLOCK,
      task: context.name,
      want: wantOf(event),
      ticks: argument(event, 'ticks'),
    })),
    armAbsolute: emit(({ context, event }) => ({
      type: 'armAbsolute',
      to: CLOCK,
      task: context.name,
      want: wantOf(event),
      until: argument(event, 'until'),
    })),
    disarm: emit(({ context }) => ({ type: 'disarm', to: CLOCK, task: context.name })),

    beginWait: assign(({ event }) => ({ want: field(event, 'want') })),
    enqueue: emit(({ context, event }) => ({
      type: 'enqueue',
      to: field(event, 'want').object as QueueName,
      task: context.name,
      want: field(event, 'want'),
    })),
    withdraw: emit(({ context }) => ({ type: 'withdraw', to: context.want?.object as QueueName, task: context.name })),
    wakeUp: raise({ type: 'release', result: OK }),
    fixResult: assign(({ event }) => ({ want: null, result: field(event, 'result') })),
    keepOkForLater: assign(() => ({ result: OK })),
    returnResult: emit(({ context: { name, result } }) => returned(name, (result as Result).status, result?.value)),
    forgetResult: assign(() => ({ result: null })),
  },
}).createMachine({
  id: 'task',
  description: 'What a task is doing and whether it is suspended are independent of each other.',
  context: ({ input }) => input,
  type: 'parallel',
  on: {
    TS$GPRI: { actions: 'givePriority' },
    TS$SPRI: [
      { guard: 'isAboveMaxPriority', actions: 'range' },
      { guard: 'isNoClass', actions: 'range' },
      { guard: 'isSamePriority', actions: 'ok' },
      { actions: ['reclass', 'ok'] },
    ],
  },
  states: {
    activity: {
      initial: 'ready',
      on: { reclass: { actions: 'setPriority' } },
      states: {
        ready: {
          description: 'Needs only the CPU. It is on the ready chain of its class unless it is suspended.',
          on: {
            boot: { actions: 'joinChain' },
            start: [
              { guard: 'hasResult', target: 'running', actions: ['returnResult', 'forgetResult'] },
              { target: 'running' },
            ],
            reclass: { guard: 'isActive', actions: ['leaveChain', 'setPriority', 'joinChain'] },
            TS$SUSP: { guard: 'isActive', actions: 'leaveChain' },
            TS$RESM: { guard: 'isSuspended', actions: 'joinChain' },
          },
        },
        running: {
          description: 'Makes calls. One that cannot be met at once comes back as `block`.',
          on: {
            preempt: { target: 'ready', actions: ['joinChain', 'yieldCpu'] },
            TS$SUSP: { target: 'ready', actions: 'yieldCpu' },
            TS$TOKEN: { actions: 'giveToken' },
            TS$DLAY: { actions: 'armRelative' },
            TS$WAIT: { actions: 'armAbsolute' },
            block: [
              { guard: 'isNoWaitForm', actions: 'unavailable' },
              { guard: 'isRelativeForm', actions: 'armRelative' },
              { guard: 'isAbsoluteForm', actions: 'armAbsolute' },
              { target: 'waiting.unlimited' },
            ],
            passed: [{ guard: 'isSleep', actions: 'ok' }, { actions: 'timeout' }],
            armed: [{ guard: 'isSleep', target: 'waiting.sleeping' }, { target: 'waiting.timed' }],
          },
        },
        waiting: {
          description: 'A wait ends exactly once, and its result is fixed then.',
          entry: ['beginWait', 'yieldCpu'],
          initial: 'unlimited',
          on: {
            release: [
              { guard: 'isActive', target: 'ready', actions: ['fixResult', 'joinChain'] },
              { target: 'ready', actions: 'fixResult' },
            ],
          },
          states: {
            unlimited: { entry: 'enqueue' },
            timed: { entry: 'enqueue', exit: 'disarm', on: { expire: { actions: 'withdraw' } } },
            sleeping: { exit: 'disarm', on: { expire: { actions: 'wakeUp' } } },
          },
        },
      },
    },
    suspension: {
      initial: 'active',
      states: {
        active: {
          on: {
            TS$SUSP: [
              { guard: 'isCaller', target: 'suspended', actions: 'keepOkForLater' },
              { target: 'suspended', actions: 'ok' },
            ],
            TS$RESM: { actions: 'state' },
          },
        },
        suspended: {
          description: 'Does not nest. A waiter keeps its place and its timer.',
          on: {
            TS$SUSP: { actions: 'state' },
            TS$RESM: { target: 'active', actions: 'ok' },
          },
        },
      },
    },
  },
} as const satisfies ChartOf<TaskEvent | Raised, TaskContext>);
