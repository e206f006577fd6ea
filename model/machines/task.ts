import { type AnyStateMachine, assign, emit, raise, setup, stateIn } from 'xstate';
import type { Result } from '../vocabulary/index.js';
import { CLOCK, type Message, type Received, returned, SCHEDULER, type Want } from './messages.js';

export interface TaskContext {
  readonly name: string;
  readonly priority: number;
  readonly maxPriority: number;
  readonly classes: number;
  readonly want: Want | null;
  /** What the task will see when it next runs. */
  readonly result: Result | null;
}

type TaskCall = `TS$${'TOKEN' | 'GPRI' | 'SPRI' | 'WAIT' | 'DLAY' | 'SUSP' | 'RESM'}`;
type Event = Received<
  TaskCall | 'boot' | 'start' | 'preempt' | 'reclass' | 'block' | 'armed' | 'passed' | 'expire' | 'release'
>;

const SLEEP: Want = { kind: 'sleep', object: null, units: null };
const OK: Result = { status: 'ok' };

export const taskMachine: AnyStateMachine = setup({
  types: {} as { context: TaskContext; input: TaskContext; events: Event; emitted: Message },
  guards: {
    isActive: stateIn({ suspension: 'active' }),
    isSuspended: stateIn({ suspension: 'suspended' }),
    isCaller: ({ context, event }) => event.task === context.name,
    hasResult: ({ context }) => context.result !== null,
    isAboveMaxPriority: ({ context, event }) => event.call.priority < context.maxPriority,
    isNoClass: ({ context, event }) => event.call.priority >= context.classes,
    isSamePriority: ({ context, event }) => event.call.priority === context.priority,
    isNoWaitForm: ({ event }) => event.call.op.endsWith('NW'),
    isRelativeForm: ({ event }) => event.call.op.endsWith('RW'),
    isAbsoluteForm: ({ event }) => event.call.op.endsWith('AW'),
    isSleep: ({ event }) => event.want.kind === 'sleep',
  },
  actions: {
    ok: emit(({ event }) => returned(event.task, 'ok')),
    timeout: emit(({ event }) => returned(event.task, 'timeout')),
    range: emit(({ event }) => returned(event.task, 'range')),
    state: emit(({ event }) => returned(event.task, 'state')),
    unavailable: emit(({ context }) => returned(context.name, 'unavailable')),
    giveToken: emit(({ context, event }) => returned(event.task, 'ok', context.name)),
    givePriority: emit(({ context, event }) => returned(event.task, 'ok', context.priority)),

    reclass: raise(({ event }) => ({ ...event, type: 'reclass' })),
    setPriority: assign(({ event }) => ({ priority: event.call.priority })),
    joinChain: emit(({ context: { name, priority } }) => ({ type: 'join', to: SCHEDULER, task: name, priority })),
    leaveChain: emit(({ context: { name, priority } }) => ({ type: 'leave', to: SCHEDULER, task: name, priority })),
    yieldCpu: emit({ type: 'yield', to: SCHEDULER }),

    armRelative: emit(({ context, event: { call, want = SLEEP } }) => ({
      type: 'armRelative',
      to: CLOCK,
      task: context.name,
      call,
      want,
    })),
    armAbsolute: emit(({ context, event: { call, want = SLEEP } }) => ({
      type: 'armAbsolute',
      to: CLOCK,
      task: context.name,
      call,
      want,
    })),
    disarm: emit(({ context }) => ({ type: 'disarm', to: CLOCK, task: context.name })),

    beginWait: assign(({ event }) => ({ want: event.want })),
    enqueue: emit(({ context, event: { want } }) => ({
      type: 'enqueue',
      to: want.object as string,
      task: context.name,
      want,
    })),
    withdraw: emit(({ context }) => ({ type: 'withdraw', to: context.want?.object as string, task: context.name })),
    wakeUp: raise(({ event }) => ({ ...event, type: 'release', result: OK })),
    fixResult: assign(({ event }) => ({ want: null, result: event.result })),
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
});
