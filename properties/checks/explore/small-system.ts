// Small systems, and the finite sets of steps that are tried on them.

import {
  type ArgumentName,
  CALL_NAMES,
  CALLS,
  type CallName,
  type ExchangeDeclaration,
  type NumberArgument,
  type ObjectArgument,
  type Step,
  type System,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';

export interface Sketch extends Partial<Pick<System, 'table' | 'timeChains' | 'clock' | 'priorities'>> {
  /** The priority of each task. They are named a, b, c and so on. */
  readonly tasks: readonly number[];
  readonly maxPriority?: number;
  /** The count of each semaphore: s1, s2 ... */
  readonly counts?: readonly number[];
  /** How many segments there are: g1, g2 ... */
  readonly segments?: number;
  /** How many of them each mailbox holds at boot: m1, m2 ... */
  readonly mailboxes?: readonly number[];
  /** x1, x2 ... */
  readonly exchanges?: readonly Omit<ExchangeDeclaration, 'name'>[];
}

/** The systems that we explore and walk, in a line each. */
export function smallSystem(sketch: Sketch): System {
  const { tasks, maxPriority = 0, counts = [], mailboxes = [], exchanges = [], table = [0] } = sketch;
  const segments = Array.from({ length: sketch.segments ?? 0 }, (_, index) => `g${index + 1}`);
  const unplaced = [...segments];
  return {
    priorities: sketch.priorities ?? Math.max(...tasks, ...table) + 1,
    table,
    timeChains: sketch.timeChains ?? 1,
    clock: sketch.clock ?? 0,
    tasks: tasks.map((priority, index) => ({ name: 'abcdefgh'[index], priority, maxPriority })),
    semaphores: counts.map((count, index) => ({ name: `s${index + 1}`, count })),
    segments: segments.map((name) => ({ name })),
    mailboxes: mailboxes.map((held, index) => ({ name: `m${index + 1}`, segments: unplaced.splice(0, held) })),
    exchanges: exchanges.map((exchange, index) => ({ name: `x${index + 1}`, ...exchange })),
  };
}

/** The values that each argument takes. `until` is counted from the clock. */
type Arguments = Readonly<Record<ObjectArgument, readonly string[]> & Record<NumberArgument, readonly number[]>>;

export interface Alphabet extends Partial<Arguments> {
  readonly calls?: readonly CallName[];
  /** How far a semaphore's count may be from 0, or from its count at boot. The largest of `units` if absent. */
  readonly countSpread?: number;
}

export const DEFAULT_UNITS: readonly number[] = [0, 1, 2];

/** A tick, and then every call of the alphabet. An argument that it omits ranges over every object, or a few small numbers. */
export function stepsOf(system: System, alphabet: Alphabet): Step[] {
  const values = { ...defaultArguments(system), ...alphabet };
  const withArgument = (steps: object[], name: ArgumentName): object[] =>
    steps.flatMap((step) => values[name].map((value) => ({ ...step, [name]: value })));
  const callsOf = (op: CallName): object[] => CALLS[op].args.reduce(withArgument, [{ op }]);
  return [{ op: 'tick' }, ...(alphabet.calls ?? CALL_NAMES).flatMap(callsOf)] as Step[];
}

function defaultArguments(system: System): Arguments {
  const names = (objects: readonly { name: string }[]): string[] => objects.map(({ name }) => name);
  return {
    task: names(system.tasks),
    semaphore: names(system.semaphores),
    segment: names(system.segments),
    mailbox: names(system.mailboxes),
    exchange: names(system.exchanges),
    // The last is no class, and must be refused.
    priority: [...new Set([...system.tasks.map(({ priority }) => priority), 0, system.priorities])].sort(
      (first, second) => first - second,
    ),
    units: DEFAULT_UNITS,
    count: [0, 1],
    ticks: [0, 1, 2],
    until: [1, WORD_MAX],
  };
}
