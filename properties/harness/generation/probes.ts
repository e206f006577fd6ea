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
import type { ScenarioBuilder } from './scenario-builder.js';
import { becomeOwner, call, ensureRunning, exchangeState, giveWay, reachNextDeadline, repeat } from './steering.js';

type Probe = (builder: ScenarioBuilder) => void;

/** The most objects or tasks that one probe looks at. */
const SAMPLE: number = 6;

const PROBES: readonly Probe[] = [probeTasks, probeSemaphores, probeMailboxes, probeExchanges, probeReadyChains];

export function probeSomething(builder: ScenarioBuilder): void {
  builder.random.pick(PROBES)(builder);
}

export function probeEverything(builder: ScenarioBuilder): void {
  // In any order, as each probe disturbs what the others would have seen.
  for (const probe of builder.random.shuffled([...PROBES, probeTimers])) if (ensureRunning(builder)) probe(builder);
  probeTimers(builder);
  probeReadyChains(builder);
  // A timer that should be gone shows only when its time comes.
  builder.tick(builder.random.pick(builder.restricted ? [1, 2, 4, 10] : [1, 4, 12, 24]));
  repeat(Math.min(builder.system.tasks.length, SAMPLE), () => builder.state.running !== null && builder.tick());
  // Ticks show a task that was wrongly woken only if it is the highest.
  if (builder.system.rules) probeReadyChains(builder);
}

function sample<Item>({ random }: ScenarioBuilder, items: readonly Item[]): readonly Item[] {
  return items.length <= SAMPLE ? items : Array.from({ length: SAMPLE }, () => random.pickEnds(items));
}

function probeTasks(builder: ScenarioBuilder): void {
  const { tasks } = builder.state;
  for (const { name: task, suspended, nested = 0 } of builder.random.shuffled(tasks))
    if (suspended) repeat(1 + nested, () => builder.add({ op: 'TS$RESM', task }));
  const moved = tasks.filter(
    (task: TaskState, index: number) => task.priority !== builder.system.tasks[index].priority,
  );
  for (const { name: task } of sample(builder, moved)) builder.add({ op: 'TS$GPRI', task });
}

/** Each task that runs shows its place in the chains, and the result that it was holding. */
export function probeReadyChains(builder: ScenarioBuilder): void {
  const ready = (): number =>
    builder.state.ready.reduce((sum: number, chain: readonly string[]) => sum + chain.length, 0);
  const turns = ready();
  const { rules } = builder.system;
  if (rules && (!rules.timeSlicing || builder.random.chance(0.8))) {
    // It goes on until the CPU idles, which also shows a task that should not be ready.
    repeat(turns + 1, () => giveWay(builder, 1));
    ensureRunning(builder);
    return;
  }
  if (turns === 0) return;
  const token = builder.random.chance(0.1) ? ({ op: 'TS$TOKEN' } as const) : undefined;
  const turn = (): boolean => {
    builder.add(token);
    return builder.tick();
  };
  if (builder.system.priorities === 1 || builder.random.chance(0.5)) repeat(turns + 1, turn);
  // A table may starve a class, which then runs only when all the others sleep.
  else repeat(turns, () => call(builder, ['TS$DLAY'], { ticks: 1 }));
}

export function probeTimers(builder: ScenarioBuilder): void {
  repeat(builder.state.timers.length, () => reachNextDeadline(builder));
}

export function probeSemaphores(builder: ScenarioBuilder): void {
  for (const { name: semaphore } of sample(builder, builder.state.semaphores)) {
    if (builder.restricted) {
      probeUnitByUnit(builder, semaphore);
      continue;
    }
    const now = (): SemaphoreState => findNamed(builder.state.semaphores, semaphore);
    const unitsOf = (task: string): number => findNamed(builder.state.tasks, task).wait?.units ?? 0;
    const send = (units: number): boolean =>
      builder.add({ op: 'SF$SEND', semaphore, units: clamp(units - now().count, 1, WORD_MAX - now().count || 1) });
    const { waiters } = now();
    if (waiters.length > 0 && builder.random.chance(waiters.length > SAMPLE ? 0.45 : 0.25))
      call(builder, ['SF$INIT'], { semaphore });
    else if (waiters.length > 1 && builder.random.chance(0.4))
      send(waiters.map(unitsOf).reduce((a: number, b: number) => a + b));
    repeat(now().waiters.length, () => now().waiters.length > 0 && send(unitsOf(now().waiters[0])));
    // A waiter that wrongly stayed in the queue would take these units.
    if (builder.random.chance(0.5)) send(now().count + builder.random.pick([1, 3, 300]));
    const { count } = now();
    if (count < WORD_MAX) builder.add({ op: 'SF$RCNW', semaphore, units: count + 1 });
    if (count > 0) call(builder, UNIT_RECEIVES, { semaphore, units: count });
  }
}

function probeUnitByUnit(builder: ScenarioBuilder, semaphore: string): void {
  const { random } = builder;
  const now = (): SemaphoreState => findNamed(builder.state.semaphores, semaphore);
  if (now().waiters.length > 0 && random.chance(0.2)) call(builder, ['SF$INIT'], { semaphore });
  // A waiter that wrongly stayed in the queue would take the extra unit.
  repeat(now().waiters.length + random.between(0, 1), () => {
    if (!call(builder, ['SF$SEND'], { semaphore })) return false;
    if (random.chance(0.3)) probeReadyChains(builder);
    return true;
  });
  repeat(now().count, () => call(builder, UNIT_RECEIVES, { semaphore }));
  call(builder, ['SF$RCNW'], { semaphore });
}

export function probeMailboxes(builder: ScenarioBuilder): void {
  const busy = builder.state.mailboxes.filter(
    ({ segments, waiters }: MailboxState) => segments.length + waiters.length,
  );
  for (const { name: mailbox } of sample(
    builder,
    busy.length > 0 && builder.random.chance(0.5) ? busy : builder.state.mailboxes,
  )) {
    const now = (): MailboxState => findNamed(builder.state.mailboxes, mailbox);
    // One that is queued, here or elsewhere, must be refused.
    const queued = builder.state.mailboxes.flatMap(({ segments }: MailboxState) => segments);
    if (queued.length > 0) builder.add({ op: 'MB$SEND', mailbox, segment: builder.random.pickEnds(queued) }, 0.5);
    const loose = builder.random.shuffled(looseSegments(builder));
    let sent = 0;
    const send = (): boolean => builder.add({ op: 'MB$SEND', mailbox, segment: loose[sent++ % loose.length] });
    if (loose.length > 0) repeat(now().waiters.length + builder.random.between(0, 2), send);
    repeat(now().segments.length, () => call(builder, SEGMENT_RECEIVES, { mailbox }));
    builder.add({ op: 'MB$RCNW', mailbox });
  }
}

export function probeExchanges(builder: ScenarioBuilder): void {
  for (const { name: exchange, size } of sample(builder, builder.system.exchanges)) {
    const now = (): ExchangeState => exchangeState(builder, exchange);
    const longest = builder.profile.theme === 'buffer' ? size + 1 : 10;
    const owned = becomeOwner(builder, exchange) && now().connected === builder.state.running;
    if (owned) builder.add({ op: 'IT$ENAB', exchange });
    if (!owned || builder.random.chance(0.3)) {
      repeat(Math.min(longest, size + 1 - now().filled - now().held), () => builder.add({ op: 'IT$SIGN', exchange }));
    }
    if (!owned) continue;
    // Each waiter in turn shows where it stood in the queue.
    const release = (): boolean => becomeOwner(builder, exchange) && builder.add({ op: 'IT$DCON', exchange });
    // The buffer, gate and flow must pass to the next task as they are.
    if (now().waiters.length > 0 && builder.random.chance(0.4) && release()) becomeOwner(builder, exchange);
    repeat(Math.min(longest, now().filled), () => call(builder, TAKES, { exchange }));
    builder.add({ op: 'IT$TSNW', exchange });
    repeat(Math.min(longest, now().held + 1), () => builder.add({ op: 'IT$ACKN', exchange }));
    repeat(now().waiters.length + 1, release);
    builder.add({ op: 'IT$CNNW', exchange });
  }
}
