// Arguments chosen from the state: the objects where something is going on, and numbers at the edge of what it allows.

import {
  type ArgumentName,
  BYTE_MAX,
  CALLS,
  type CallName,
  CONNECTS,
  type ExchangeState,
  type MailboxState,
  type SemaphoreState,
  type Step,
  type StepFields,
  type TaskState,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { clamp, edgeWord, HALF_RANGE, near, wrap } from './edges.js';
import type { ScenarioBuilder } from './scenario-builder.js';

export type Arguments = { -readonly [Name in ArgumentName]?: StepFields[Name] };
type Call = Arguments & { op: CallName };

const CHOOSERS: Record<ArgumentName, (builder: ScenarioBuilder, call: Call) => string | number | undefined> = {
  task: chooseTask,
  semaphore: (builder: ScenarioBuilder) => chooseObject(builder, builder.state.semaphores),
  mailbox: (builder: ScenarioBuilder) => chooseObject(builder, builder.state.mailboxes),
  exchange: chooseExchange,
  segment: chooseSegment,
  priority: choosePriority,
  units: chooseUnits,
  count: chooseCount,
  ticks: chooseDistance,
  until: (builder: ScenarioBuilder) => wrap(builder.state.clock + chooseDistance(builder)),
};

/** A call with the given arguments and chosen ones for the rest; undefined if the system has no object for it. */
export function chooseCall(
  builder: ScenarioBuilder,
  op: CallName | undefined,
  given: Arguments = {},
): Step | undefined {
  if (op === undefined) return undefined;
  const call: Call = { op };
  for (const name of CALLS[op].args) {
    if (name === 'units' && builder.restricted) call.units = 1;
    else (call as Record<string, unknown>)[name] = given[name] ?? CHOOSERS[name](builder, call);
    if (call[name] === undefined) return undefined;
  }
  return call as Step;
}

/** The objects that a step names, to make more calls on them. */
export function objectsOf(step: StepFields | undefined): Arguments {
  return { semaphore: step?.semaphore, mailbox: step?.mailbox, exchange: step?.exchange };
}

function preferring<Item>(
  { random }: ScenarioBuilder,
  items: readonly Item[],
  odds: number,
  test: (item: Item) => boolean,
): Item {
  const preferred = items.length > 1 && random.chance(odds) ? items.filter(test) : items;
  return random.pickEnds(preferred.length > 0 ? preferred : items);
}

const KINDS_OF_TASK: readonly ((task: TaskState, running: boolean) => boolean)[] = [
  (_task: TaskState, running: boolean): boolean => running,
  (task: TaskState): boolean => task.wait !== null,
  (task: TaskState): boolean => task.wait !== null || task.suspended,
  (task: TaskState, running: boolean): boolean => task.wait === null && !task.suspended && !running,
  (task: TaskState): boolean => task.result !== null || task.retry !== undefined || task.reservation !== undefined,
];

function chooseTask(builder: ScenarioBuilder, { op }: Call): string {
  const { random, state } = builder;
  const wakes = builder.system.rules?.strayResume === 'wakes';
  const isStopped = (task: TaskState): boolean => task.suspended || (wakes && task.wait !== null);
  if (op === 'TS$RESM') return preferring(builder, state.tasks, 0.85, isStopped).name;
  const isOfKind = random.pick(KINDS_OF_TASK);
  const test = (task: TaskState): boolean => isOfKind(task, task.name === state.running);
  return preferring(builder, state.tasks, 0.8, test).name;
}

function chooseObject(
  builder: ScenarioBuilder,
  objects: readonly (SemaphoreState | MailboxState)[],
): string | undefined {
  if (objects.length === 0) return undefined;
  const busy = (object: SemaphoreState | MailboxState): boolean =>
    object.waiters.length > 0 || ('segments' in object && object.segments.length > 0);
  return preferring(builder, objects, 0.6, busy).name;
}

function chooseExchange(builder: ScenarioBuilder, { op }: Call): string | undefined {
  const { exchanges, running } = builder.state;
  if (exchanges.length === 0) return undefined;
  const anyOwner = op === 'IT$SIGN' || CONNECTS.includes(op);
  const test = ({ connected }: ExchangeState): boolean => (anyOwner ? connected !== null : connected === running);
  return preferring(builder, exchanges, anyOwner ? 0.5 : 0.9, test).name;
}

export function looseSegments({ state, system }: ScenarioBuilder): string[] {
  const queued = new Set(state.mailboxes.flatMap((mailbox: MailboxState) => mailbox.segments));
  return system.segments.map(({ name }: { name: string }) => name).filter((name: string) => !queued.has(name));
}

function chooseSegment(builder: ScenarioBuilder): string | undefined {
  const { random, system } = builder;
  if (system.segments.length === 0) return undefined;
  const loose = random.chance(0.75) ? looseSegments(builder) : [];
  return loose.length > 0 ? random.pickEnds(loose) : random.pickEnds(system.segments).name;
}

function choosePriority({ random, state, system, profile, restricted }: ScenarioBuilder, { task }: Call): number {
  if (restricted)
    return random.chance(0.4) ? random.pick(state.tasks).priority : random.between(0, system.priorities - 1);
  if (random.chance(profile.edgeChance / 3)) return edgeWord(random) & BYTE_MAX;
  const priority = random.pick([
    random.between(0, system.priorities - 1),
    random.between(0, system.priorities - 1),
    random.pick(state.tasks).priority,
    random.pick(system.table),
    near(random, findNamed(state.tasks, task).priority),
    near(random, findNamed(system.tasks, task).maxPriority),
    system.priorities - random.between(0, 1),
  ]);
  return clamp(priority, 0, BYTE_MAX);
}

function chooseCount(builder: ScenarioBuilder, call: Call): number {
  if (builder.random.chance(0.4)) return 0;
  return builder.restricted ? builder.random.between(1, 3) : chooseUnits(builder, call);
}

function chooseUnits(builder: ScenarioBuilder, { op, semaphore }: Call): number {
  const { random, state, profile } = builder;
  const { count, waiters } = findNamed(state.semaphores, semaphore);
  if (random.chance(profile.edgeChance)) {
    if (random.chance(0.6)) return edgeWord(random);
    return wrap(
      near(random, random.pick([WORD_MAX - count, count + 256, count - 256, count + HALF_RANGE, -count & 255])),
    );
  }
  if (random.chance(0.5)) return random.pick([1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 5, 0]);
  if (op !== 'SF$SEND' || waiters.length === 0) return clamp(near(random, count + random.between(0, 2)), 1, WORD_MAX);
  let wanted = 0;
  for (const name of waiters.slice(0, random.between(1, waiters.length))) {
    wanted += findNamed(state.tasks, name).wait?.units ?? 0;
  }
  return clamp(near(random, wanted - count), 1, WORD_MAX);
}

/** How far off a time limit is. */
export function chooseDistance({ random, state, system, profile, restricted }: ScenarioBuilder): number {
  // A restricted run never reaches a far deadline, so too many of them would leave it no tasks.
  if (random.chance(restricted ? profile.edgeChance / 4 : profile.edgeChance)) {
    if (restricted && random.chance(0.6)) return random.pick([256, 257, HALF_RANGE - 1, HALF_RANGE, WORD_MAX]);
    const toAnEdge = wrap(edgeWord(random) - state.clock);
    return random.pick([
      edgeWord(random),
      edgeWord(random),
      toAnEdge,
      wrap(near(random, -state.clock)),
      random.between(1, 300),
    ]);
  }
  if (state.timers.length > 0 && random.chance(0.4)) {
    // A tie with another wait, or a neighbour on its time chain.
    const deadline = findNamed(state.tasks, random.pickEnds(state.timers)).wait?.deadline ?? 0;
    return wrap(deadline - state.clock + random.pick([0, 0, 0, 0, -1, 1, -system.timeChains, system.timeChains]));
  }
  return random.chance(0.05) ? 0 : random.between(1, random.pick(restricted ? [1, 2, 3, 5, 9] : [2, 3, 5, 10, 20]));
}
