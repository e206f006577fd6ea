// Steps that bring hidden state into view. An adapter shows only observations, so a wrong count, a lost waiter or a
// stale timer stays unseen until something depends on it.

import {
  type ExchangeState,
  type MailboxState,
  SEGMENT_RECEIVES,
  type SemaphoreState,
  TAKES,
  type TaskState,
  UNIT_RECEIVES,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { looseSegments } from './arguments.js';
import { clamp } from './edges.js';
import type { Scene } from './scenario-builder.js';
import { becomeOwner, call, ensureRunning, exchangeState, reachNextDeadline, repeat } from './steering.js';

type Probe = (scene: Scene) => void;

/** Of many objects or tasks, so many are looked at. */
const SAMPLE: number = 6;

const PROBES: readonly Probe[] = [probeTasks, probeSemaphores, probeMailboxes, probeExchanges, probeReadyChains];

export function probeSomething(scene: Scene): void {
  scene.dice.pick(PROBES)(scene);
}

export function probeEverything(scene: Scene): void {
  // In any order, as each probe disturbs what the others would have seen.
  for (const probe of scene.dice.shuffled([...PROBES, probeTimers])) if (ensureRunning(scene)) probe(scene);
  probeTimers(scene);
  probeReadyChains(scene);
  // A timer that should be gone shows only when its time comes.
  scene.tick(scene.dice.pick([1, 4, 12, 24]));
  repeat(Math.min(scene.system.tasks.length, SAMPLE), () => scene.state.running !== null && scene.tick());
}

function sample<Item>({ dice }: Scene, items: readonly Item[]): readonly Item[] {
  return items.length <= SAMPLE ? items : Array.from({ length: SAMPLE }, () => dice.pickEnds(items));
}

function probeTasks(scene: Scene): void {
  const { tasks } = scene.state;
  for (const { name: task, suspended } of scene.dice.shuffled(tasks))
    if (suspended) scene.play({ op: 'TS$RESM', task });
  const moved = tasks.filter((task: TaskState, index: number) => task.priority !== scene.system.tasks[index].priority);
  for (const { name: task } of sample(scene, moved)) scene.play({ op: 'TS$GPRI', task });
}

/** Each task that runs shows its place in the chains, and the result that it was holding. */
export function probeReadyChains(scene: Scene): void {
  const ready = (): number =>
    scene.state.ready.reduce((sum: number, chain: readonly string[]) => sum + chain.length, 0);
  const turns = ready();
  if (turns === 0) return;
  const token = scene.dice.chance(0.1) ? ({ op: 'TS$TOKEN' } as const) : undefined;
  const turn = (): boolean => {
    scene.play(token);
    return scene.tick();
  };
  if (scene.system.priorities === 1 || scene.dice.chance(0.5)) repeat(turns + 1, turn);
  // A table may starve a class, which then runs only when all the others sleep.
  else repeat(turns, () => call(scene, ['TS$DLAY'], { ticks: 1 }));
}

export function probeTimers(scene: Scene): void {
  repeat(scene.state.timers.length, () => reachNextDeadline(scene));
}

export function probeSemaphores(scene: Scene): void {
  for (const { name: semaphore } of sample(scene, scene.state.semaphores)) {
    const now = (): SemaphoreState => findNamed(scene.state.semaphores, semaphore);
    const unitsOf = (task: string): number => findNamed(scene.state.tasks, task).wait?.units ?? 0;
    const send = (units: number): boolean =>
      scene.play({ op: 'SF$SEND', semaphore, units: clamp(units - now().count, 1, WORD_MAX - now().count || 1) });
    const { waiters } = now();
    if (waiters.length > 0 && scene.dice.chance(waiters.length > SAMPLE ? 0.45 : 0.25))
      call(scene, ['SF$INIT'], { semaphore });
    else if (waiters.length > 1 && scene.dice.chance(0.4))
      send(waiters.map(unitsOf).reduce((a: number, b: number) => a + b));
    repeat(now().waiters.length, () => now().waiters.length > 0 && send(unitsOf(now().waiters[0])));
    // A waiter that should have left would swallow this.
    if (scene.dice.chance(0.5)) send(now().count + scene.dice.pick([1, 3, 300]));
    const { count } = now();
    if (count < WORD_MAX) scene.play({ op: 'SF$RCNW', semaphore, units: count + 1 });
    if (count > 0) call(scene, UNIT_RECEIVES, { semaphore, units: count });
  }
}

export function probeMailboxes(scene: Scene): void {
  const busy = scene.state.mailboxes.filter(({ segments, waiters }: MailboxState) => segments.length + waiters.length);
  for (const { name: mailbox } of sample(
    scene,
    busy.length > 0 && scene.dice.chance(0.5) ? busy : scene.state.mailboxes,
  )) {
    const now = (): MailboxState => findNamed(scene.state.mailboxes, mailbox);
    // One that is queued, here or elsewhere, must be refused.
    const queued = scene.state.mailboxes.flatMap(({ segments }: MailboxState) => segments);
    if (queued.length > 0) scene.play({ op: 'MB$SEND', mailbox, segment: scene.dice.pickEnds(queued) }, 0.5);
    const loose = scene.dice.shuffled(looseSegments(scene));
    let sent = 0;
    const send = (): boolean => scene.play({ op: 'MB$SEND', mailbox, segment: loose[sent++ % loose.length] });
    if (loose.length > 0) repeat(now().waiters.length + scene.dice.between(0, 2), send);
    repeat(now().segments.length, () => call(scene, SEGMENT_RECEIVES, { mailbox }));
    scene.play({ op: 'MB$RCNW', mailbox });
  }
}

export function probeExchanges(scene: Scene): void {
  for (const { name: exchange, size } of sample(scene, scene.system.exchanges)) {
    const now = (): ExchangeState => exchangeState(scene, exchange);
    const longest = scene.profile.theme === 'buffer' ? size + 1 : 10;
    const owned = becomeOwner(scene, exchange) && now().connected === scene.state.running;
    if (owned) scene.play({ op: 'IT$ENAB', exchange });
    if (!owned || scene.dice.chance(0.3)) {
      repeat(Math.min(longest, size + 1 - now().filled - now().held), () => scene.play({ op: 'IT$SIGN', exchange }));
    }
    if (!owned) continue;
    // Each waiter in turn shows where it stood in the queue.
    const release = (): boolean => becomeOwner(scene, exchange) && scene.play({ op: 'IT$DCON', exchange });
    // The buffer, gate and flow must pass to the next task as they are.
    if (now().waiters.length > 0 && scene.dice.chance(0.4) && release()) becomeOwner(scene, exchange);
    repeat(Math.min(longest, now().filled), () => call(scene, TAKES, { exchange }));
    scene.play({ op: 'IT$TSNW', exchange });
    repeat(Math.min(longest, now().held + 1), () => scene.play({ op: 'IT$ACKN', exchange }));
    repeat(now().waiters.length + 1, release);
    scene.play({ op: 'IT$CNNW', exchange });
  }
}
