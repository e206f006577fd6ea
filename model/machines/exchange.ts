import { assign, emit, or, raise, setup, stateIn } from 'xstate';
import type { LineLevel, Status } from '../vocabulary/index.js';
import {
  blocked,
  type ExchangeEvent,
  type Message,
  type Name,
  OBSERVER,
  type Report,
  released,
  returned,
  SCHEDULER,
  type TaskName,
  type WaitingCall,
} from './messages.js';
import { type ChartOf, field, only } from './typing.js';

export interface ExchangeContext {
  readonly name: Name<'exchange'>;
  readonly size: number;
  readonly low: number;
  readonly high: number;
  readonly filled: number;
  readonly held: number;
  readonly connected: TaskName | null;
  /** Tasks that wait to connect. */
  readonly waiters: readonly TaskName[];
}

/** What one region tells another. */
type Raised =
  | { type: 'setGate' | 'clearGate' | 'counterRose' | 'counterFell' | 'settle' }
  | { type: 'take'; task: TaskName; call: WaitingCall }
  | { type: 'acknowledge'; task: TaskName };

function counter({ filled, held }: ExchangeContext): number {
  return filled + held;
}

function signed(value: Status): Report {
  return { type: 'signed', to: OBSERVER, value };
}

function lineChanged(value: LineLevel): Report {
  return { type: 'lineChanged', to: OBSERVER, value };
}

export const exchangeMachine = setup({
  types: {} as { context: ExchangeContext; input: ExchangeContext; events: ExchangeEvent | Raised; emitted: Message },
  guards: {
    callerIsConnected: ({ context, event }) => field(event, 'task') === context.connected,
    callerIsStranger: ({ context, event }) => field(event, 'task') !== context.connected,
    wantsToConnect: ({ event }) => field(event, 'want').kind === 'connection',
    wantsPosition: ({ event }) => field(event, 'want').kind === 'position',
    someoneWaits: ({ context }) => context.waiters.length > 0,
    someAreFilled: ({ context }) => context.filled > 0,
    someAreHeld: ({ context }) => context.held > 0,
    isFull: ({ context }) => counter(context) === context.size,
    isAboveHigh: ({ context }) => counter(context) > context.high,
    isBelowLow: ({ context }) => counter(context) < context.low,
    gateClearedOrFlowStopped: or([stateIn({ gate: 'cleared' }), stateIn({ flow: 'stopped' })]),
    gateSetAndFlowBraked: stateIn({ gate: 'set', flow: 'braked' }),
    gateSetAndFlowOpen: stateIn({ gate: 'set', flow: 'open' }),
  },
  actions: {
    ok: emit(({ event }) => returned(field(event, 'task'), 'ok')),
    state: emit(({ event }) => returned(field(event, 'task'), 'state')),
    denied: emit(({ event }) => returned(field(event, 'task'), 'denied')),

    connectCaller: assign(({ event }) => ({ connected: field(event, 'task') })),
    connectHead: assign(({ context: { waiters } }) => ({ connected: waiters[0], waiters: waiters.slice(1) })),
    disconnect: assign(() => ({ connected: null })),
    grantConnected: emit(({ context }) => released(context.connected as TaskName, 'ok')),
    blockForConnection: emit(({ context, event }) => blocked(only(event, 'IT$CNxW'), 'connection', context.name)),
    appendWaiter: assign(({ context, event }) => ({ waiters: [...context.waiters, field(event, 'task')] })),
    removeWaiter: assign(({ context, event }) => ({
      waiters: context.waiters.filter((task) => task !== field(event, 'task')),
    })),
    timeOutWaiter: emit(({ event }) => released(field(event, 'task'), 'timeout')),

    take: raise(({ event }) => ({ type: 'take', task: field(event, 'task'), call: only(event, 'IT$TSxW').call })),
    acknowledge: raise(({ event }) => ({ type: 'acknowledge', task: field(event, 'task') })),
    setGate: raise({ type: 'setGate' }),
    clearGate: raise({ type: 'clearGate' }),

    freeToFilled: assign(({ context }) => ({ filled: context.filled + 1 })),
    freeToHeld: assign(({ context }) => ({ held: context.held + 1 })),
    filledToHeld: assign(({ context }) => ({ filled: context.filled - 1, held: context.held + 1 })),
    heldToFree: assign(({ context }) => ({ held: context.held - 1 })),
    blockForPosition: emit(({ context, event }) => blocked(only(event, 'take'), 'position', context.name)),
    signOk: emit(signed('ok')),
    signOverflow: emit(signed('overflow')),
    tellScheduler: emit({ type: 'signalled', to: SCHEDULER }),
    counterRose: raise({ type: 'counterRose' }),
    counterFell: raise({ type: 'counterFell' }),

    settleLine: raise({ type: 'settle' }),
    disableToOff: emit(lineChanged('off')),
    disableToBraked: emit(lineChanged('braked')),
    enableToBraked: emit(lineChanged('braked')),
    enableToOn: emit(lineChanged('on')),
  },
}).createMachine({
  id: 'exchange',
  description: 'Accounts for a ring buffer between an IT routine and one task, and brakes the source at its margins.',
  context: ({ input }) => input,
  type: 'parallel',
  states: {
    connection: {
      description: 'Lets the calls of the connected task through to the other regions, and denies all others.',
      initial: 'vacant',
      on: {
        IT$DCON: { actions: 'denied' },
        IT$DISA: { actions: 'denied' },
        IT$ENAB: { actions: 'denied' },
        IT$TSxW: { actions: 'denied' },
        IT$ACKN: { actions: 'denied' },
      },
      states: {
        vacant: { on: { IT$CNxW: { target: 'connected', actions: ['connectCaller', 'ok'] } } },
        connected: {
          on: {
            IT$CNxW: [{ guard: 'callerIsConnected', actions: 'state' }, { actions: 'blockForConnection' }],
            enqueue: { guard: 'wantsToConnect', actions: 'appendWaiter' },
            withdraw: { actions: ['removeWaiter', 'timeOutWaiter'] },
            IT$DCON: [
              { guard: 'callerIsStranger', actions: 'denied' },
              { guard: 'someAreHeld', actions: 'state' },
              { guard: 'someoneWaits', actions: ['connectHead', 'grantConnected', 'ok'] },
              { target: 'vacant', actions: ['disconnect', 'ok'] },
            ],
            IT$DISA: { guard: 'callerIsConnected', actions: ['clearGate', 'ok'] },
            IT$ENAB: { guard: 'callerIsConnected', actions: ['setGate', 'ok'] },
            IT$TSxW: { guard: 'callerIsConnected', actions: 'take' },
            IT$ACKN: { guard: 'callerIsConnected', actions: 'acknowledge' },
          },
        },
      },
    },
    positions: {
      description: 'Each is free, filled or held. The counter is filled + held.',
      initial: 'unawaited',
      states: {
        unawaited: {
          on: {
            boot: { actions: 'counterRose' },
            IT$SIGN: [
              { guard: 'isFull', actions: 'signOverflow' },
              { actions: ['freeToFilled', 'signOk', 'counterRose'] },
            ],
            take: [{ guard: 'someAreFilled', actions: ['filledToHeld', 'ok'] }, { actions: 'blockForPosition' }],
            acknowledge: [{ guard: 'someAreHeld', actions: ['heldToFree', 'ok', 'counterFell'] }, { actions: 'state' }],
            enqueue: { guard: 'wantsPosition', target: 'awaited' },
          },
        },
        awaited: {
          description: 'None is filled, and the connected task waits for one.',
          on: {
            IT$SIGN: [
              { guard: 'isFull', actions: 'signOverflow' },
              {
                target: 'unawaited',
                actions: ['freeToHeld', 'signOk', 'counterRose', 'grantConnected', 'tellScheduler'],
              },
            ],
          },
        },
      },
    },
    gate: {
      description: "The task's say in the line.",
      initial: 'cleared',
      states: {
        cleared: { on: { setGate: { target: 'set', actions: 'settleLine' }, clearGate: {} } },
        set: { on: { clearGate: { target: 'cleared', actions: 'settleLine' }, setGate: {} } },
      },
    },
    flow: {
      description: "The margins' say in the line: once braked or stopped, it opens only below the low one.",
      initial: 'open',
      states: {
        open: {
          on: {
            counterRose: [
              { guard: 'isFull', target: 'stopped', actions: 'settleLine' },
              { guard: 'isAboveHigh', target: 'braked', actions: 'settleLine' },
            ],
          },
        },
        braked: {
          on: {
            counterRose: { guard: 'isFull', target: 'stopped', actions: 'settleLine' },
            counterFell: { guard: 'isBelowLow', target: 'open', actions: 'settleLine' },
          },
        },
        stopped: { on: { counterFell: { guard: 'isBelowLow', target: 'open', actions: 'settleLine' } } },
      },
    },
    line: {
      description: "Follows gate and flow. Each change calls the user's disable or enable routine once.",
      initial: 'off',
      states: {
        off: {
          on: {
            settle: [
              { guard: 'gateSetAndFlowOpen', target: 'on', actions: 'enableToOn' },
              { guard: 'gateSetAndFlowBraked', target: 'braked', actions: 'enableToBraked' },
            ],
          },
        },
        braked: {
          on: {
            settle: [
              { guard: 'gateSetAndFlowOpen', target: 'on', actions: 'enableToOn' },
              { guard: 'gateClearedOrFlowStopped', target: 'off', actions: 'disableToOff' },
            ],
          },
        },
        on: {
          on: {
            settle: [
              { guard: 'gateSetAndFlowBraked', target: 'braked', actions: 'disableToBraked' },
              { guard: 'gateClearedOrFlowStopped', target: 'off', actions: 'disableToOff' },
            ],
          },
        },
      },
    },
  },
} as const satisfies ChartOf<ExchangeEvent | Raised, ExchangeContext>);
