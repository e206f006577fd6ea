// Ordinary mistakes that no mechanical change makes: a wrong order, a stray dispatch, or another kernel's choice.

import { ruleInForce } from '../machines/carried-rules.js';
import type { Timer } from '../machines/clock.js';
import { returned, SCHEDULER } from '../machines/messages.js';
import { type Action, type Arguments, actionOf } from '../runtime/xstate-internals.js';
import {
  type ChartTransition,
  describeRule,
  RULE_VALUES,
  type RuleName,
  type Rules,
  TERMES_RULES,
} from '../vocabulary/index.js';
import type { Change, Visit } from './changeable.js';
import { replacing, transitionsOf } from './mechanical.js';

type Fields = Record<string, unknown>;

interface Slip extends Pick<Change, 'rule' | 'description' | 'guard' | 'actions' | 'stays'> {
  /** Matches the id of a transition followed by its actions. */
  readonly where: RegExp;
  /** The name of an action to add. */
  readonly adds?: string;
  readonly likelihood?: number;
}

/** The action's result with the new last item of a list moved to its head, if the condition holds. */
function atHead(
  action: string,
  when: (context: Fields, event: Fields) => boolean = (): boolean => true,
): Change['actions'] {
  const turned = (list: unknown[], old: unknown[]): unknown[] => {
    if (list.length > old.length) return [list.at(-1), ...list.slice(0, -1)];
    return list.map((item, at: number) => (Array.isArray(item) ? turned(item, old[at] as unknown[]) : item));
  };
  return replacing(action, (args: Arguments, real: Action['compute']): object => {
    const context = args.context as Fields;
    if (!when(context, args.event)) return real(args);
    return Object.fromEntries(
      Object.entries(real(args)).map(([key, list]) => [key, turned(list, context[key] as unknown[])]),
    );
  });
}

/** The new timer goes to another place among the others than its own. */
function misplaced(place: (others: Timer[], added: Timer, own: number) => number): Change['actions'] {
  const insert = (args: Arguments, real: Action['compute']): object => {
    const { timers } = real(args) as { timers: Timer[] };
    const own = timers.findIndex(({ task }: Timer) => task === (args.event as Fields).task);
    const others = timers.toSpliced(own, 1);
    return { timers: others.toSpliced(place(others, timers[own], own), 0, timers[own]) };
  };
  return (all: readonly Action[]): Action[] =>
    all.map((each: Action) =>
      INSERTS.test(each.name) ? { ...each, compute: (args: Arguments) => insert(args, each.compute) } : each,
    );
}

const INSERTS: RegExp = /insertRelative|insertAbsolute|insertTimer/;
const REVERSE: Action = {
  name: 'reverse',
  kind: 'assign',
  compute: ({ context }: Arguments) => ({ queue: Object(context).queue.toReversed() }),
};
const TIME_OUT: Action = {
  name: 'timeOut',
  kind: 'raise',
  compute: () => ({ type: 'release', result: { status: 'timeout' } }),
};

function overtaking([block]: readonly Action[]): Action[] {
  const left = ({ context, event }: Arguments): number => Object(context).count - Object(event).call.units;
  const met = ({ task }: Fields): object => returned(task as string, 'ok');
  return [
    { ...block, compute: (args: Arguments) => (left(args) < 0 ? block.compute(args) : met(args.event)) },
    { name: 'takeUnits', kind: 'assign', compute: (args: Arguments) => (left(args) < 0 ? {} : { count: left(args) }) },
  ];
}

const isRunning = ({ running }: Fields, { task }: Fields): boolean => running === task;
const DISPATCH: Action = { name: 'dispatch', kind: 'emit', compute: () => ({ type: 'tick', to: SCHEDULER }) };

// biome-ignore format: A table reads best with one row to a line.
const SLIPS: readonly Slip[] = [
  { rule: 'schedule.chains', description: 'a task joins the head of its chain', where: /appendToChain/, actions: atHead('appendToChain') },
  { rule: 'schedule.chains', description: 'a task that becomes ready while another runs joins the head of its chain', where: /appendToChain/, likelihood: 0.8, actions: atHead('appendToChain', (context, event) => context.running !== null && !isRunning(context, event)) },
  { rule: 'tick.requeue', description: 'the running task goes to the head of its chain', where: /appendToChain/, actions: atHead('appendToChain', isRunning) },
  { rule: 'wait.fifo', description: 'a waiter joins the head of its queue', where: /appendWaiter/, actions: atHead('appendWaiter') },
  { rule: 'mailbox.order', description: 'a segment joins the head of its queue', where: /appendSegment/, actions: atHead('appendSegment') },
  { rule: 'time.ties', description: 'a wait goes ahead of those with the same deadline', where: INSERTS, actions: misplaced((others, added, own) => own - others.filter(({ deadline }) => deadline === added.deadline).length) },
  { rule: 'time.chains', description: 'the time chain is not sorted', where: INSERTS, actions: misplaced((others) => others.length) },
  { rule: 'time.chains', description: 'the time chain is sorted without regard to the wrap of the clock', where: INSERTS, actions: misplaced((others, added) => others.findLastIndex(({ deadline }) => deadline <= added.deadline) + 1) },
  { rule: 'semaphore.reset', description: 'SF$INIT releases the last waiter first', where: /\.contended: SF\$INIT/, actions: (all) => [REVERSE, ...all] },
  { rule: 'task.suspended-waiter', description: 'TS$RESM ends a wait with timeout', where: /suspended: TS\$RESM [^[]/, actions: (all) => [...all, TIME_OUT] },
  { rule: 'semaphore.serve-after-timeout', description: 'a semaphore is not served when a waiter leaves its queue', where: /\[countCoversHead]/, guard: (args, real, cause) => cause !== 'withdraw' && real(args) },
  { rule: 'semaphore.serve', description: 'only one waiter is served at a time', where: /\[countCoversHead]/, guard: (args, real) => !('again' in args.event) && real(args), actions: replacing('lookAtHead', (args, real) => ({ ...real(args), again: true })) },
  { rule: 'tick.expiry', description: 'only one wait ends in a tick', where: /\[headIsDue/, guard: (args, real) => !('again' in args.event) && real(args), actions: replacing('checkAgainAfterwards', (args, real) => ({ ...real(args), again: true })) },
  { rule: 'tick.expiry', description: 'a deadline is due as soon as it is not above the clock', where: /\[headIsDue]/, guard: ({ context }) => Object(context).timers[0]?.deadline <= Object(context).now },
  { rule: 'tick.expiry', description: 'a deadline of 0 is taken for none', where: /\[headIsDue/, guard: (args, real) => Object(args.context).now !== 0 && real(args) },
  { rule: 'exchange.counter', description: 'the counter leaves out the held positions', where: /^exchange.*\[is(Full|AboveHigh|BelowLow)]/, guard: ({ context, event }, real) => real({ context: { ...context, held: 0 }, event }) },
  { rule: 'semaphore.init', description: 'SF$INIT releases nobody', where: /\.contended: SF\$INIT/, stays: true },
  { rule: 'semaphore.no-overtaking', description: 'a request is met though others wait', where: /\.contended: SF\$RCxW block/, actions: overtaking },
  { rule: 'task.suspended-waiter', description: 'a suspended task becomes ready when its wait ends', where: /waiting: release [^[]/, adds: 'joinChain' },
  { rule: 'task.suspended-waiter', description: 'TS$RESM makes a waiter ready', where: /suspended: TS\$RESM [^[]/, adds: 'wakeUp' },
  { rule: 'schedule.no-preemption', description: 'the caller gives up the CPU', where: /[A-Z]{2}\$.*\bok\b/, likelihood: 0.75, actions: (all) => [...all, DISPATCH] },
  { rule: 'schedule.no-preemption', description: 'the caller gives up the CPU before it has its answer', where: /[A-Z]{2}\$.*\bok\b/, likelihood: 0.75, actions: (all) => [...all.filter(({ name }) => name !== 'ok'), DISPATCH] },
];

export function slipsAt({ transition, machine }: Visit, rules: Rules): Change[] {
  const fits = (where: RegExp, { id, actions }: ChartTransition): boolean => where.test(`${id} ${actions.join(' ')}`);
  return SLIPS.filter(({ where }: Slip) => fits(where, transition)).map(
    ({ where, adds, rule, ...slip }: Slip): Change => {
      // A stray dispatch belongs to one call, and the other slips to all that is alike.
      const alike =
        rule === 'schedule.no-preemption' ? [transition] : transitionsOf(machine).filter((each) => fits(where, each));
      return {
        likelihood: 1,
        at: alike.map(({ id }: ChartTransition) => id),
        rule: ruleInForce(rule, rules, machine.id),
        ...(adds && { actions: (all: readonly Action[]) => [...all, actionOf(machine, adds)] }),
        ...slip,
      };
    },
  );
}

/** The rule that each of TERMES's choices is. Leaving ties free is no change, as that would allow nearly any kernel. */
const TERMES_CHOICES: Readonly<Record<Exclude<RuleName, 'tieBreak'>, string>> = {
  preemption: 'schedule.no-preemption',
  timeSlicing: 'tick.requeue',
  waiterOrder: 'wait.fifo',
  semaphoreGrant: 'wait.hand-off',
  mailboxGrant: 'wait.hand-off',
  suspendedWaiter: 'task.suspended-waiter',
  secondSuspend: 'task.no-nesting',
  strayResume: 'task.stray-resume',
  passedDeadline: 'wait.absolute',
  mailboxCapacity: 'mailbox.queues',
  resend: 'mailbox.resend',
};

export function otherChoices(rules: Rules): Change[] {
  const { mailboxCapacity: most } = rules;
  const values = { ...RULE_VALUES, mailboxCapacity: most === null ? [] : [null, most + 1, most - 1 || null] };
  return (Object.keys(TERMES_CHOICES) as (keyof typeof TERMES_CHOICES)[]).flatMap((name) => {
    const own = rules[name];
    const rule =
      own === TERMES_RULES[name] ? TERMES_CHOICES[name] : `${name}.${typeof own === 'number' ? 'limit' : own}`;
    return [...values[name]]
      .filter((value) => value !== own)
      .map((value): Change => {
        const changed = { ...rules, [name]: value };
        const words = describeRule(changed, name).slice(0, -1);
        const description = `${words[0].toLowerCase()}${words.slice(1)} (${name}: ${value})`;
        return { rule, description, likelihood: 0.95, at: [], rules: changed };
      });
  });
}
