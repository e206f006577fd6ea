// Patterns of steps in which tasks queue up, are disturbed while they wait, and are released.

import {
  CALLS,
  type CallName,
  CONNECTS,
  SEGMENT_RECEIVES,
  SLEEPS,
  TAKES,
  type TaskState,
  UNIT_RECEIVES,
} from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { chooseCall, chooseDistance, objectsOf } from './arguments.js';
import { CLOCK_CYCLE, edgeWord, HALF_RANGE, wrap } from './edges.js';
import { probeExchanges, probeMailboxes, probeReadyChains, probeSemaphores, probeTimers } from './probes.js';
import type { ScenarioBuilder } from './scenario-builder.js';
import { becomeOwner, call, ensureRunning, exchangeState, reachNextDeadline, repeat } from './steering.js';

interface Queue {
  readonly waits: readonly CallName[];
  readonly release: (builder: ScenarioBuilder) => void;
}

const queue = (family: readonly CallName[], release: Queue['release']): Queue => ({
  waits: family.filter((name: CallName) => CALLS[name].waitForm !== 'none'),
  release,
});

const QUEUES: readonly Queue[] = [
  queue(SLEEPS, probeTimers),
  queue(UNIT_RECEIVES, probeSemaphores),
  queue(UNIT_RECEIVES, probeSemaphores),
  queue(SEGMENT_RECEIVES, probeMailboxes),
  queue(CONNECTS, probeExchanges),
];

function chooseQueue(builder: ScenarioBuilder): Queue | undefined {
  const open = QUEUES.filter(({ waits }: Queue) => chooseCall(builder, builder.choose(waits)) !== undefined);
  return open.length > 0 ? builder.random.pick(open) : undefined;
}

/** Tasks wait one after another at the same object. Tells whether a task is still running. */
export function queueWaiters(
  builder: ScenarioBuilder,
  waiters: number = builder.random.between(2, 6),
  kind: Queue | undefined = chooseQueue(builder),
): boolean {
  if (kind === undefined) return false;
  const { random } = builder;
  const forms = random.chance(0.4) ? [builder.choose(kind.waits) as CallName] : kind.waits;
  const objects = objectsOf(chooseCall(builder, kind.waits[0]));
  const count = objects.semaphore === undefined ? 0 : findNamed(builder.state.semaphores, objects.semaphore).count;
  // Requests that are all alike, a large one ahead of small ones, or each task's own.
  const requests = random.pick([[1], [2, 1], [4, 1, 2], [], []]);
  // Deadlines that tie, rise or fall; or each task's own.
  const spacing = random.pick([undefined, undefined, 0, 0, 1, -1]);
  let distance = chooseDistance(builder) + (spacing === -1 ? waiters : 0);
  const already = waitingTasks(builder).length;
  // A call may be met at once, and so make no waiter.
  repeat(2 * waiters, () => {
    const limit = spacing === undefined ? {} : { ticks: wrap(distance), until: wrap(builder.state.clock + distance) };
    distance += spacing ?? 0;
    if (objects.exchange && exchangeState(builder, objects.exchange).connected === builder.state.running)
      builder.tick();
    // The last task mostly stays out, so that someone is left to release the others.
    const last = builder.state.ready.every((chain: readonly string[]) => chain.length === 0);
    if (last && random.chance(0.85)) return false;
    const request = requests.at(Math.min(waitingTasks(builder).length - already, requests.length - 1));
    const units = request && wrap(count + request);
    return call(builder, forms, { ...objects, ...limit, units }) && waitingTasks(builder).length < already + waiters;
  });
  return builder.state.running !== null;
}

function waitingTasks({ state }: ScenarioBuilder): TaskState[] {
  return state.tasks.filter(({ wait }: TaskState) => wait !== null);
}

/** Suspends or resumes waiting tasks, or sets their priority. None of this should affect their waits. */
function disturbWaiters(builder: ScenarioBuilder): void {
  const { random } = builder;
  for (let times = random.pick([0, 1, 1, 1, 2, 3]); times > 0; times--) {
    const waiters = waitingTasks(builder);
    if (waiters.length === 0) return;
    const { name: task, suspended } = random.pick(waiters);
    if (random.chance(0.2)) builder.tick();
    else call(builder, random.chance(0.4) ? ['TS$SPRI'] : [suspended ? 'TS$RESM' : 'TS$SUSP'], { task });
  }
}

/** Every ready task sleeps for a moment, as a tick or a signal takes another path when the CPU idles. */
function goIdle(builder: ScenarioBuilder): void {
  const { random, system } = builder;
  repeat(system.tasks.length, () => call(builder, ['TS$DLAY'], { ticks: random.between(2, 6) }));
  if (random.chance(0.3)) builder.tick();
}

/** Leaves the head of a semaphore's queue one unit short, so that it stands in the way of smaller requests. */
function leaveHeadOneShort(builder: ScenarioBuilder): void {
  if (builder.restricted) return;
  for (const { name: semaphore, count, waiters } of builder.state.semaphores) {
    const units = waiters.length > 1 ? (findNamed(builder.state.tasks, waiters[0]).wait?.units ?? 0) - count - 1 : 0;
    if (units > 0) builder.add({ op: 'SF$SEND', semaphore, units });
    if (units > 0 && builder.random.chance(0.3)) builder.add({ op: 'TS$SUSP', task: waiters[0] });
  }
}

export function queueAndRelease(builder: ScenarioBuilder, waiters: number = builder.random.between(1, 6)): void {
  const { random } = builder;
  const kind = chooseQueue(builder);
  if (kind === undefined || !queueWaiters(builder, waiters, kind)) return;
  if (random.chance(0.5)) leaveHeadOneShort(builder);
  disturbWaiters(builder);
  if (random.chance(0.1)) goIdle(builder);
  // Some leave by timing out, and others join the queue that they have left.
  if (random.chance(0.4) && reachNextDeadline(builder) && random.chance(0.6))
    queueWaiters(builder, random.between(1, 2), kind);
  if (random.chance(waiters > 6 ? 0.9 : 0.7) && ensureRunning(builder)) kind.release(builder);
  if (random.chance(0.3)) probeReadyChains(builder);
}

const LONGEST: readonly number[] = [255, 256, 257, 4096, 16384, 32766, 32767, 32768, 32769, 65534, 65535, 65535, 65535];

/** Every task begins a very long or endless wait, and the clock goes all the way round. */
export function waitFullClockCycle(builder: ScenarioBuilder): void {
  const { random } = builder;
  // These leave cancelled timers behind.
  for (let rounds = random.between(0, 2); rounds > 0; rounds--) queueAndRelease(builder);
  builder.ticksLeft += CLOCK_CYCLE;
  repeat(2 * builder.system.tasks.length, () => {
    const ticks = random.chance(0.8) ? random.pick(LONGEST) : edgeWord(random);
    const until = wrap(builder.state.clock + Math.min(ticks, HALF_RANGE - 1));
    call(builder, chooseQueue(builder)?.waits ?? [], { ticks, until });
    return builder.state.running !== null;
  });
  const end = builder.ticksLeft - CLOCK_CYCLE - 32;
  probeTimers(builder);
  // These ticks go past the time at which a wait with no limit, or a cancelled one, would wrongly end.
  repeat(2, () => builder.tick(builder.ticksLeft - end));
}

/** Lengths at which a wheel of timers, or a byte, comes round. */
const WHEEL_SIZES: readonly number[] = [8, 16, 17, 32, 32, 32, 64, 64, 128, 256];

/** The long waits of a restricted run, which must count their ticks one by one. */
export function waitRoundTimerWheel(builder: ScenarioBuilder): void {
  const { random } = builder;
  const size = random.pick(WHEEL_SIZES);
  builder.reach = size + 8;
  builder.ticksLeft += builder.reach;
  repeat(random.between(1, builder.system.tasks.length), () => {
    const ticks = size + random.pick([-1, 0, 0, 1, 1, 2, 5]);
    return call(builder, chooseQueue(builder)?.waits ?? [], { ticks, until: wrap(builder.state.clock + ticks) });
  });
  probeTimers(builder);
}

/** The connected task takes all there is and waits for more, which is the one wait that a signal ends. */
export function awaitSignal(builder: ScenarioBuilder): void {
  const { random, system } = builder;
  if (system.exchanges.length === 0 || !builder.allows('IT$TSIW')) return;
  const exchange = random.pick(system.exchanges).name;
  if (exchangeState(builder, exchange).filled > 9 || !becomeOwner(builder, exchange)) return;
  if (random.chance(0.5)) builder.add({ op: 'IT$ENAB', exchange });
  repeat(exchangeState(builder, exchange).filled, () => call(builder, TAKES, { exchange }));
  if (random.chance(0.5)) repeat(exchangeState(builder, exchange).held, () => builder.add({ op: 'IT$ACKN', exchange }));
  if (!builder.add({ op: 'IT$TSIW', exchange })) return;
  disturbWaiters(builder);
  if (random.chance(0.3)) goIdle(builder);
  if (random.chance(0.8)) builder.add({ op: 'IT$SIGN', exchange });
  if (random.chance(0.4)) probeReadyChains(builder);
}
