// Tactics in which tasks wait: they queue up, are meddled with while they wait, and are released.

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
import type { Scene } from './scenario-builder.js';
import { becomeOwner, call, ensureRunning, exchangeState, reachNextDeadline, repeat } from './steering.js';

interface Queue {
  readonly waits: readonly CallName[];
  readonly release: (scene: Scene) => void;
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

function chooseQueue(scene: Scene): Queue | undefined {
  const open = QUEUES.filter(({ waits }: Queue) => chooseCall(scene, scene.choose(waits)) !== undefined);
  return open.length > 0 ? scene.dice.pick(open) : undefined;
}

/** Tasks wait one after another at the same object. Tells whether a task is still running. */
export function pileUp(
  scene: Scene,
  waiters: number = scene.dice.between(2, 6),
  kind: Queue | undefined = chooseQueue(scene),
): boolean {
  if (kind === undefined) return false;
  const { dice } = scene;
  const forms = dice.chance(0.4) ? [scene.choose(kind.waits) as CallName] : kind.waits;
  const objects = objectsOf(chooseCall(scene, kind.waits[0]));
  const count = objects.semaphore === undefined ? 0 : findNamed(scene.state.semaphores, objects.semaphore).count;
  // Requests that are all alike, a large one ahead of small ones, or each task's own.
  const requests = dice.pick([[1], [2, 1], [4, 1, 2], [], []]);
  // Deadlines that tie, rise or fall; or each task's own.
  const spacing = dice.pick([undefined, undefined, 0, 0, 1, -1]);
  let distance = chooseDistance(scene) + (spacing === -1 ? waiters : 0);
  const already = waitingTasks(scene).length;
  // A call may be met at once, and so make no waiter.
  repeat(2 * waiters, () => {
    const limit = spacing === undefined ? {} : { ticks: wrap(distance), until: wrap(scene.state.clock + distance) };
    distance += spacing ?? 0;
    if (objects.exchange && exchangeState(scene, objects.exchange).connected === scene.state.running) scene.tick();
    // The last task mostly stays out, so that someone is left to release the others.
    const last = scene.state.ready.every((chain: readonly string[]) => chain.length === 0);
    if (last && dice.chance(0.85)) return false;
    const request = requests.at(Math.min(waitingTasks(scene).length - already, requests.length - 1));
    const units = request && wrap(count + request);
    return call(scene, forms, { ...objects, ...limit, units }) && waitingTasks(scene).length < already + waiters;
  });
  return scene.state.running !== null;
}

function waitingTasks({ state }: Scene): TaskState[] {
  return state.tasks.filter(({ wait }: TaskState) => wait !== null);
}

/** Does to waiting tasks what should not disturb their waits. */
function disturbWaiters(scene: Scene): void {
  const { dice } = scene;
  for (let times = dice.pick([0, 1, 1, 1, 2, 3]); times > 0; times--) {
    const waiters = waitingTasks(scene);
    if (waiters.length === 0) return;
    const { name: task, suspended } = dice.pick(waiters);
    if (dice.chance(0.2)) scene.tick();
    else call(scene, dice.chance(0.4) ? ['TS$SPRI'] : [suspended ? 'TS$RESM' : 'TS$SUSP'], { task });
  }
}

/** Every ready task sleeps for a moment, as a tick or a signal takes another path when the CPU idles. */
function goIdle(scene: Scene): void {
  const { dice, system } = scene;
  repeat(system.tasks.length, () => call(scene, ['TS$DLAY'], { ticks: dice.between(2, 6) }));
  if (dice.chance(0.3)) scene.tick();
}

/** Leaves the head of a semaphore's queue one unit short, so that it stands in the way of smaller requests. */
function leaveHeadOneShort(scene: Scene): void {
  for (const { name: semaphore, count, waiters } of scene.state.semaphores) {
    const units = waiters.length > 1 ? (findNamed(scene.state.tasks, waiters[0]).wait?.units ?? 0) - count - 1 : 0;
    if (units > 0) scene.play({ op: 'SF$SEND', semaphore, units });
    if (units > 0 && scene.dice.chance(0.3)) scene.play({ op: 'TS$SUSP', task: waiters[0] });
  }
}

export function contest(scene: Scene, waiters: number = scene.dice.between(1, 6)): void {
  const { dice } = scene;
  const kind = chooseQueue(scene);
  if (kind === undefined || !pileUp(scene, waiters, kind)) return;
  if (dice.chance(0.5)) leaveHeadOneShort(scene);
  disturbWaiters(scene);
  if (dice.chance(0.1)) goIdle(scene);
  // Some leave by timing out, and others join the queue that they have left.
  if (dice.chance(0.4) && reachNextDeadline(scene) && dice.chance(0.6)) pileUp(scene, dice.between(1, 2), kind);
  if (dice.chance(waiters > 6 ? 0.9 : 0.7) && ensureRunning(scene)) kind.release(scene);
  if (dice.chance(0.3)) probeReadyChains(scene);
}

const LONGEST: readonly number[] = [255, 256, 257, 4096, 16384, 32766, 32767, 32768, 32769, 65534, 65535, 65535, 65535];

/** Every task begins a very long or endless wait, and the clock goes all the way round. */
export function letAgesPass(scene: Scene): void {
  const { dice } = scene;
  // These leave cancelled timers behind.
  for (let contests = dice.between(0, 2); contests > 0; contests--) contest(scene);
  scene.ticksLeft += CLOCK_CYCLE;
  repeat(2 * scene.system.tasks.length, () => {
    const ticks = dice.chance(0.8) ? dice.pick(LONGEST) : edgeWord(dice);
    const until = wrap(scene.state.clock + Math.min(ticks, HALF_RANGE - 1));
    call(scene, chooseQueue(scene)?.waits ?? [], { ticks, until });
    return scene.state.running !== null;
  });
  const end = scene.ticksLeft - CLOCK_CYCLE - 32;
  probeTimers(scene);
  // On past the time at which a wait with no limit, or a cancelled one, would wrongly end.
  repeat(2, () => scene.tick(scene.ticksLeft - end));
}

/** The connected task takes all there is and waits for more, which is the one wait that a signal ends. */
export function awaitSignal(scene: Scene): void {
  const { dice, system } = scene;
  if (system.exchanges.length === 0 || !scene.allows('IT$TSIW')) return;
  const exchange = dice.pick(system.exchanges).name;
  if (exchangeState(scene, exchange).filled > 9 || !becomeOwner(scene, exchange)) return;
  if (dice.chance(0.5)) scene.play({ op: 'IT$ENAB', exchange });
  repeat(exchangeState(scene, exchange).filled, () => call(scene, TAKES, { exchange }));
  if (dice.chance(0.5)) repeat(exchangeState(scene, exchange).held, () => scene.play({ op: 'IT$ACKN', exchange }));
  if (!scene.play({ op: 'IT$TSIW', exchange })) return;
  disturbWaiters(scene);
  if (dice.chance(0.3)) goIdle(scene);
  if (dice.chance(0.8)) scene.play({ op: 'IT$SIGN', exchange });
  if (dice.chance(0.4)) probeReadyChains(scene);
}
