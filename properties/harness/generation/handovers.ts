// Patterns of steps for other rules than TERMES's. There a tick may never bring a task round, so tasks give way by
// sleeping; and much happens between the moment that a task is woken and the moment that it runs.

import {
  CALLS,
  type CallName,
  rulesOf,
  SEGMENT_RECEIVES,
  type TaskState,
  UNIT_RECEIVES,
} from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { type Arguments, chooseCall, looseSegments, objectsOf } from './arguments.js';
import { LARGEST_FILLED_MAILBOX } from './domain.js';
import { wrap } from './edges.js';
import { probeReadyChains } from './probes.js';
import type { ScenarioBuilder } from './scenario-builder.js';
import { call, ensureRunning, giveWay, reachNextDeadline, repeat, sendTo } from './steering.js';

/** A semaphore or a mailbox, with the calls on it. */
interface Channel {
  readonly object: Arguments;
  readonly send: readonly CallName[];
  readonly receives: readonly CallName[];
}

function chooseChannel(builder: ScenarioBuilder): Channel | undefined {
  const receive = chooseCall(builder, builder.choose([...UNIT_RECEIVES, ...SEGMENT_RECEIVES]));
  if (receive === undefined) return undefined;
  const object = objectsOf(receive);
  return object.semaphore === undefined
    ? { object, send: ['MB$SEND'], receives: SEGMENT_RECEIVES }
    : { object, send: ['SF$SEND'], receives: UNIT_RECEIVES };
}

/** Gives the CPU to the task, if it is not waiting on an object. Those ahead of it sleep, and so come back later. */
function handTo(builder: ScenarioBuilder, name: string): boolean {
  const task = (): TaskState => findNamed(builder.state.tasks, name);
  if (task().wait?.object) return false;
  repeat(3, () => task().suspended && call(builder, ['TS$RESM'], { task: name }));
  const asleep = builder.ticksUntil(task()) ?? 0;
  if (asleep <= 4) builder.tick(asleep);
  if (task().wait || task().suspended) return false;
  repeat(builder.system.tasks.length, () => builder.state.running !== name && giveWay(builder));
  return builder.state.running === name;
}

/** Tasks join one queue in the given order. Left to themselves, the highest would always come first. */
function queueInOrder(builder: ScenarioBuilder, { object, receives }: Channel, tasks: readonly TaskState[]): void {
  const { random } = builder;
  const forms = receives.filter((name: CallName) => CALLS[name].waitForm !== 'none');
  for (const { name } of tasks) {
    const ticks = random.between(1, random.pick([3, 6, 12]));
    const wait = (): boolean => call(builder, forms, { ...object, ticks, until: wrap(builder.state.clock + ticks) });
    // What the object still holds is taken first.
    if (handTo(builder, name)) repeat(4, () => wait() && builder.state.running === name);
  }
}

function lowestFirst({ random, state }: ScenarioBuilder): TaskState[] {
  return random.shuffled(state.tasks).sort((a: TaskState, b: TaskState) => b.priority - a.priority);
}

/** Tasks stop, each in its own way, and are woken from the lowest up, so that several are preempted at once. */
export function preemptInChain(builder: ScenarioBuilder): void {
  const { random } = builder;
  const [, ...higher] = lowestFirst(builder);
  const onObjects = random.pick([0, 0.5, 1]);
  for (const [rank, task] of [...higher.entries()].reverse()) {
    const channel = random.chance(onObjects) ? chooseChannel(builder) : undefined;
    if (channel) queueInOrder(builder, channel, [task]);
    else if (random.chance(0.5) && call(builder, ['TS$SUSP'], { task: task.name })) continue;
    else if (handTo(builder, task.name)) giveWay(builder, rank + 1);
  }
  for (const { name } of higher) {
    const task = findNamed(builder.state.tasks, name);
    const { wait } = task;
    if (task.suspended) call(builder, ['TS$RESM'], { task: name });
    else if (wait?.object) sendTo(builder, wait);
    else builder.tick(builder.ticksUntil(task) ?? 0);
  }
  if (random.chance(0.6)) probeReadyChains(builder);
}

/** A task is woken, and before it runs its unit is taken, or its deadline comes, or it is suspended or moved. */
export function wakeAndInterfere(builder: ScenarioBuilder): void {
  const { random, system } = builder;
  const channel = chooseChannel(builder);
  if (channel === undefined) return;
  const { object, send, receives } = channel;
  // With the highest task left out, a woken waiter need not run at once.
  const candidates = random.shuffled(lowestFirst(builder).slice(0, random.chance(0.6) ? -1 : undefined));
  queueInOrder(
    builder,
    channel,
    candidates.slice(0, random.between(1, Math.min(4, Math.max(1, system.tasks.length - 1)))),
  );
  if (random.chance(0.8)) ensureRunning(builder);
  let last: string | undefined;
  const onWaiter = (calls: (task: TaskState) => readonly CallName[]): boolean => {
    const involved = builder.state.tasks.filter((task: TaskState) => task.wait?.object || isWoken(task));
    // Faults hide where several things happen to one task.
    const likely = involved.filter((task: TaskState) => task.name === last || isWoken(task));
    if (involved.length === 0) return false;
    const task = random.pick(likely.length > 0 && random.chance(0.6) ? likely : involved);
    last = task.name;
    return call(builder, calls(task), { task: task.name });
  };
  const toggle = ({ suspended }: TaskState): CallName[] => [suspended === random.chance(0.8) ? 'TS$RESM' : 'TS$SUSP'];
  for (let moves = random.between(2, 8); moves > 0; moves--) {
    random.weighted<() => unknown>([
      [6, (): boolean => call(builder, send, object)],
      [3, (): boolean => call(builder, receives, object)],
      [3, (): boolean => onWaiter(() => ['TS$SPRI'])],
      [4, (): boolean => onWaiter(toggle)],
      [2, (): boolean => reachNextDeadline(builder)],
      [1, (): boolean => builder.tick(random.between(1, 4))],
      [1, (): boolean => giveWay(builder)],
      [1, (): boolean => object.semaphore !== undefined && call(builder, ['SF$INIT'], object)],
    ])();
  }
  if (random.chance(0.6)) probeReadyChains(builder);
}

function isWoken({ result, retry, reservation }: TaskState): boolean {
  return Boolean(result ?? retry ?? reservation);
}

/** The same few steps at every tick, as from a periodic task or interrupt, which must not upset the others' turns. */
export function disturbTurns(builder: ScenarioBuilder): void {
  const { random, system } = builder;
  const channel = chooseChannel(builder);
  const period = random.pick([1, 1, 1, 2]);
  const { name, priority } = builder.state.tasks.reduce((a: TaskState, b: TaskState) =>
    b.priority < a.priority ? b : a,
  );
  const periodic = (): boolean => builder.state.running === name;
  const other = chooseCall(builder, builder.choose(builder.calls));
  const disturb = random.pick<() => unknown>([
    (): void => {},
    (): boolean => periodic() && giveWay(builder, period),
    (): boolean => periodic() && giveWay(builder, period),
    (): boolean => builder.add(other),
    (): void => {
      if (!periodic()) call(builder, channel?.send ?? [], channel?.object);
      repeat(3, () => periodic() && call(builder, channel?.receives ?? [], channel?.object));
    },
    (): void => {
      call(builder, ['TS$RESM'], { task: name });
      call(builder, ['TS$SUSP'], { task: name });
    },
    (): boolean => call(builder, ['TS$SPRI'], { task: name, priority }),
  ]);
  for (let ticks = random.between(3, 2 * system.tasks.length + 3); ticks > 0; ticks--) {
    disturb();
    builder.tick();
  }
}

/** Fills a mailbox to its capacity or past it, and drains some of it, so that a ring of slots goes round. */
export function fillMailbox(builder: ScenarioBuilder): void {
  const { random, system } = builder;
  if (system.mailboxes.length === 0 || system.segments.length === 0) return;
  const mailbox = random.pick(system.mailboxes).name;
  const capacity = Math.min(rulesOf(system).mailboxCapacity ?? 4, LARGEST_FILLED_MAILBOX);
  const queued = (): number => findNamed(builder.state.mailboxes, mailbox).segments.length;
  const send = (): boolean => call(builder, ['MB$SEND'], { mailbox, segment: looseSegments(builder)[0] });
  for (let rounds = random.between(1, 2); rounds > 0; rounds--) {
    repeat(capacity + random.between(-1, 1) - queued(), send);
    repeat(random.between(0, queued()), () => call(builder, SEGMENT_RECEIVES, { mailbox }));
  }
}

/** Suspends and resumes one task several times, and looks in between whether it runs. */
export function suspendRepeatedly(builder: ScenarioBuilder): void {
  const { random } = builder;
  const first = chooseCall(builder, builder.choose(['TS$SUSP']));
  if (first === undefined || !('task' in first)) return;
  const { task } = first;
  const times = random.between(1, 3);
  repeat(times, () => ensureRunning(builder) && builder.add(first));
  if (random.chance(0.25)) reachNextDeadline(builder);
  if (random.chance(0.25)) call(builder, ['TS$SPRI'], { task });
  for (let left = times + random.between(-1, 1); left > 0 && ensureRunning(builder); left--) {
    builder.add({ op: 'TS$RESM', task });
    if (random.chance(0.4)) probeReadyChains(builder);
  }
}
