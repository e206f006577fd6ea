import { type AnyStateMachine, assign, emit, raise, setup } from 'xstate';
import { type Rules, WORD_MAX } from '../../vocabulary/index.js';
import { FURTHEST_FUTURE, type Timer as TermesTimer, ticksUntil } from '../clock.js';
import { CLOCK, type Name, SCHEDULER, type Want } from '../messages.js';
import { type ChartOf, field } from '../typing.js';
import type { ClockEvent, Message, Request } from './messages.js';
import { canRetryAny, countsLeads, isFree, when } from './parts.js';

interface Timer extends TermesTimer {
  readonly want: Want;
}

export interface ClockContext {
  readonly now: number;
  /** Soonest first. A task that is to try again keeps its timer, so as to learn that its deadline has come. */
  readonly timers: readonly Timer[];
}

function deadlineOf({ now }: ClockContext, event: ClockEvent): number {
  return event.type === 'armRelative' ? (now + event.ticks) & WORD_MAX : field(event, 'until');
}

function dueOnObjectOfHead({ now, timers }: ClockContext): Request {
  const { object } = timers[0].want;
  const due = timers.filter(({ deadline, want }) => deadline === now && want.object === object);
  return { type: 'due', to: object as Name<'semaphore'>, tasks: due.map(({ task }) => task) };
}

const clock = setup({
  types: {} as { context: ClockContext; input: ClockContext; events: ClockEvent; emitted: Message },
  guards: {
    isZeroTicks: ({ event }) => field(event, 'ticks') === 0,
    isNow: ({ context, event }) => field(event, 'until') === context.now,
    isInPastHalf: ({ context, event }) => ticksUntil(field(event, 'until'), context) > FURTHEST_FUTURE,
    isSleepIntoPast: ({ context, event }) =>
      field(event, 'want').kind === 'sleep' && ticksUntil(field(event, 'until'), context) > FURTHEST_FUTURE,
    headIsDue: ({ context: { now, timers } }) => timers.length > 0 && timers[0].deadline === now,
    headIsDueOnSemaphore: ({ context: { now, timers } }) =>
      timers.length > 0 && timers[0].deadline === now && timers[0].want.kind === 'semaphore',
  },
  actions: {
    announceTick: emit({ type: 'tickBegins', to: SCHEDULER }),
    advance: assign(({ context }) => ({ now: (context.now + 1) & WORD_MAX })),
    advanceQuietly: assign(({ context, event }) => ({ now: (context.now + field(event, 'ticks')) & WORD_MAX })),
    checkHead: raise({ type: 'check' }),
    expireHead: emit(({ context }) => ({ type: 'expire', to: context.timers[0].task })),
    // Equal deadlines have no order, and only a semaphore can tell whether that makes a difference.
    letSemaphorePick: emit(({ context }) => dueOnObjectOfHead(context)),
    checkAgainAfterwards: emit({ type: 'check', to: CLOCK }),
    tickScheduler: emit({ type: 'tick', to: SCHEDULER }),
    insertTimer: assign(({ context, event }) => {
      const timer = { task: field(event, 'task'), want: field(event, 'want'), deadline: deadlineOf(context, event) };
      const ticks = ticksUntil(timer.deadline, context);
      const place = context.timers.findLastIndex(({ deadline }) => ticksUntil(deadline, context) <= ticks) + 1;
      return { timers: context.timers.toSpliced(place, 0, timer) };
    }),
    removeTimer: assign(({ context, event }) => ({
      timers: context.timers.filter(({ task }) => task !== field(event, 'task')),
    })),
    sayArmed: emit(({ context, event }) => ({
      type: 'armed',
      to: field(event, 'task'),
      want: field(event, 'want'),
      deadline: deadlineOf(context, event),
    })),
    sayPassed: emit(({ event }) => ({ type: 'passed', to: field(event, 'task'), want: field(event, 'want') })),
    sayEndless: emit(({ event }) => ({ type: 'endless', to: field(event, 'task'), want: field(event, 'want') })),
  },
});

export function clockMachineFor(rules: Rules): AnyStateMachine {
  const arms = { actions: ['insertTimer', 'sayArmed'] } as const;
  return clock.createMachine({
    id: 'clock',
    description: "The scheduler's 16-bit clock and time chain: judges time limits, and ends the waits that are due.",
    context: ({ input }) => input,
    initial: 'betweenTicks',
    on: { disarm: { actions: 'removeTimer' } },
    states: {
      betweenTicks: {
        on: {
          armRelative: [{ guard: 'isZeroTicks', actions: 'sayPassed' }, arms],
          armAbsolute: [
            { guard: 'isNow', actions: 'sayPassed' },
            ...when(rules.passedDeadline === 'sleeps', { guard: 'isSleepIntoPast', actions: 'sayEndless' }),
            { guard: 'isInPastHalf', actions: 'sayPassed' },
            arms,
          ],
          armAgain: when(canRetryAny(rules), { actions: ['removeTimer', 'insertTimer', 'sayArmed'] }),
          tick: { target: 'expiring', actions: [...when(countsLeads(rules), 'announceTick'), 'advance'] },
          skip: { actions: 'advanceQuietly' },
        },
      },
      expiring: {
        description: 'Within a tick: the waits that are due end one at a time, and only then is the CPU handed on.',
        entry: 'checkHead',
        on: {
          check: [
            ...when(isFree(rules) && rules.semaphoreGrant === 'handOff', {
              guard: 'headIsDueOnSemaphore',
              actions: ['letSemaphorePick', 'checkAgainAfterwards'],
            }),
            { guard: 'headIsDue', actions: ['expireHead', 'checkAgainAfterwards'] },
            { target: 'betweenTicks', actions: 'tickScheduler' },
          ],
        },
      },
    },
  } as const satisfies ChartOf<ClockEvent, ClockContext>);
}
