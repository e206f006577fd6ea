import { assign, emit, raise, setup } from 'xstate';
import { WORD_MAX } from '../vocabulary/index.js';
import { CLOCK, type ClockEvent, type Message, SCHEDULER, type TaskName } from './messages.js';
import { type ChartOf, field } from './typing.js';

export interface Timer {
  readonly task: TaskName;
  readonly deadline: number;
}

export interface ClockContext {
  readonly now: number;
  /** Soonest first. One chain is enough, as their number affects cost only. */
  readonly timers: readonly Timer[];
}

export const FURTHEST_FUTURE = 0x7fff;

export function ticksUntil(deadline: number, { now }: ClockContext): number {
  return (deadline - now) & WORD_MAX;
}

/** Behind every timer that is due no later, so that equal deadlines expire in the order in which the waits began. */
function withTimer(context: ClockContext, task: TaskName, ticks: number): Partial<ClockContext> {
  const { now, timers } = context;
  const place = timers.findLastIndex((timer) => ticksUntil(timer.deadline, context) <= ticks) + 1;
  return { timers: timers.toSpliced(place, 0, { task, deadline: (now + ticks) & WORD_MAX }) };
}

export const clockMachine = setup({
  types: {} as { context: ClockContext; input: ClockContext; events: ClockEvent; emitted: Message },
  guards: {
    isZeroTicks: ({ event }) => field(event, 'ticks') === 0,
    isNow: ({ context, event }) => field(event, 'until') === context.now,
    isInPastHalf: ({ context, event }) => ticksUntil(field(event, 'until'), context) > FURTHEST_FUTURE,
    headIsDue: ({ context: { now, timers } }) => timers.length > 0 && timers[0].deadline === now,
  },
  actions: {
    advance: assign(({ context }) => ({ now: (context.now + 1) & WORD_MAX })),
    advanceQuietly: assign(({ context, event }) => ({ now: (context.now + field(event, 'ticks')) & WORD_MAX })),
    checkHead: raise({ type: 'check' }),
    expireHead: emit(({ context }) => ({ type: 'expire', to: context.timers[0].task })),
    // Sent, not raised: all that one expiry sets off is over before the next.
    checkAgainAfterwards: emit({ type: 'check', to: CLOCK }),
    tickScheduler: emit({ type: 'tick', to: SCHEDULER }),
    insertRelative: assign(({ context, event }) => withTimer(context, field(event, 'task'), field(event, 'ticks'))),
    insertAbsolute: assign(({ context, event }) =>
      withTimer(context, field(event, 'task'), ticksUntil(field(event, 'until'), context)),
    ),
    removeTimer: assign(({ context, event }) => ({
      timers: context.timers.filter(({ task }) => task !== field(event, 'task')),
    })),
    sayArmed: emit(({ event }) => ({ type: 'armed', to: field(event, 'task'), want: field(event, 'want') })),
    sayPassed: emit(({ event }) => ({
      type: 'passed',
      to: field(event, 'task'),
      task: field(event, 'task'),
      want: field(event, 'want'),
    })),
  },
}).createMachine({
  id: 'clock',
  description: "The scheduler's 16-bit clock and time chain: judges time limits, and ends the waits that are due.",
  context: ({ input }) => input,
  initial: 'betweenTicks',
  on: { disarm: { actions: 'removeTimer' } },
  states: {
    betweenTicks: {
      on: {
        armRelative: [{ guard: 'isZeroTicks', actions: 'sayPassed' }, { actions: ['insertRelative', 'sayArmed'] }],
        armAbsolute: [
          { guard: 'isNow', actions: 'sayPassed' },
          { guard: 'isInPastHalf', actions: 'sayPassed' },
          { actions: ['insertAbsolute', 'sayArmed'] },
        ],
        tick: { target: 'expiring', actions: 'advance' },
        // Ticks that are known to change nothing but the clock.
        skip: { actions: 'advanceQuietly' },
      },
    },
    expiring: {
      description: 'Within a tick: the waits that are due end one at a time, and only then is the CPU handed on.',
      entry: 'checkHead',
      on: {
        check: [
          { guard: 'headIsDue', actions: ['expireHead', 'checkAgainAfterwards'] },
          { target: 'betweenTicks', actions: 'tickScheduler' },
        ],
      },
    },
  },
} as const satisfies ChartOf<ClockEvent, ClockContext>);
