// The body of a run: single random steps, mixed with patterns of steps that would rarely come up by chance.

import { CALLS, type CallName, type ObjectArgument, type Step, TAKES } from '../../../model/vocabulary/index.js';
import { KINDS, namesOf } from '../../../model/vocabulary/names.js';
import { chooseCall, objectsOf } from './arguments.js';
import { awaitSignal, queueAndRelease, queueWaiters, waitFullClockCycle, waitRoundTimerWheel } from './contention.js';
import { near } from './edges.js';
import { disturbTurns, fillMailbox, preemptInChain, suspendRepeatedly, wakeAndInterfere } from './handovers.js';
import { probeSomething } from './probes.js';
import type { Theme } from './profile.js';
import type { Weighted } from './random.js';
import type { ScenarioBuilder } from './scenario-builder.js';
import { becomeOwner, call, exchangeState, reachNextDeadline, repeat, switchTo, wakeSomeTask } from './steering.js';

type Pattern = (builder: ScenarioBuilder) => void;

const PATTERNS: Weighted<Pattern> = [
  [100, addRandomStep],
  [3, queueWaiters],
  [6, queueAndRelease],
  [5, awaitSignal],
  [3, repeatCall],
  [2, callOnEach],
  [1, repeatLastSteps],
  [4, fillAndDrain],
  [3, switchToOwner],
  [1, probeSomething],
];

const PATTERNS_OF_OTHER_RULES: Weighted<Pattern> = [
  [100, addRandomStep],
  [2, queueWaiters],
  [4, queueAndRelease],
  [14, wakeAndInterfere],
  [3, preemptInChain],
  [4, disturbTurns],
  [2, fillMailbox],
  [2, suspendRepeatedly],
  [3, repeatCall],
  [1, callOnEach],
  [1, repeatLastSteps],
  [3, probeSomething],
];

/** The pattern that makes use of a theme's large dimension. It is added once, at a random place in the body. */
const THEME_PATTERNS: Partial<Record<Theme, Pattern>> = {
  severalTasks: involveAllTasks,
  manyTasks: involveAllTasks,
  longWaits: (builder: ScenarioBuilder) => (builder.restricted ? waitRoundTimerWheel : waitFullClockCycle)(builder),
  classes: tryClasses,
  table: (builder: ScenarioBuilder) => builder.tick(builder.system.table.length - builder.random.between(0, 8)),
  buffer: (builder: ScenarioBuilder) => repeat(builder.random.between(1, 2), () => fillAndDrain(builder, true)),
  objects: involveAllObjects,
  longRun: (builder: ScenarioBuilder) => repeatLastSteps(builder, 300),
};

export function addBody(builder: ScenarioBuilder, permitted: readonly CallName[] = builder.calls): void {
  const { random, profile, system } = builder;
  // Without these ticks, the first few of many tasks would make all the calls.
  if (system.tasks.length > 6 && random.chance(0.5)) builder.tick(system.tasks.length - random.between(1, 4));
  addSteps(builder, random.between(0, random.pick([0, 4, profile.length])));
  const before = builder.steps.length;
  // A large run is slow, so its pattern may use calls that the profile leaves out, or the run might be wasted.
  const { calls } = builder;
  builder.calls = permitted;
  THEME_PATTERNS[profile.theme]?.(builder);
  builder.calls = calls;
  addSteps(builder, profile.length + builder.steps.length - before);
}

function addSteps(builder: ScenarioBuilder, length: number): void {
  const patterns = builder.system.rules ? PATTERNS_OF_OTHER_RULES : PATTERNS;
  // The attempts are bounded, as the calls of a run may allow next to nothing.
  for (let attempts = 4 * length; attempts > 0 && builder.steps.length < length; attempts--) {
    if (builder.state.running !== null) builder.random.weighted(patterns)(builder);
    else if (builder.canWake()) addRandomStep(builder);
    else return;
  }
}

/** Tries one step, or two where it stops short of a deadline. */
export function addRandomStep(builder: ScenarioBuilder): void {
  const { random, profile, state } = builder;
  if (state.running === null && random.chance(0.75) && wakeSomeTask(builder)) return;
  if (random.chance(profile.tickWeight)) {
    if (random.chance(0.25) && reachNextDeadline(builder)) return;
    builder.tick(
      random.chance(0.8) ? 1 : random.between(2, random.pick(builder.restricted ? [2, 3, 5] : [3, 3, 6, 20])),
    );
  } else if (profile.calls.length === 0) {
    builder.tick();
  } else {
    const step = chooseCall(builder, random.weighted(profile.calls));
    // A call with no task running must do nothing, which also needs checking now and then.
    if (step !== undefined && state.running === null && random.chance(0.3)) builder.addAlways(step);
    else builder.add(step, profile.refusalChance);
  }
}

function involveAllTasks(builder: ScenarioBuilder): void {
  const { random, system } = builder;
  const { length } = system.tasks;
  if (random.chance(0.35)) callOnEach(builder, 'task', ['TS$SUSP', 'TS$SUSP', 'TS$SPRI', 'TS$GPRI']);
  if (random.chance(0.5)) queueAndRelease(builder, 2);
  if (random.chance(0.9)) queueAndRelease(builder, length);
  else repeatCall(builder, length);
}

function tryClasses(builder: ScenarioBuilder): void {
  const { priorities } = builder.system;
  for (const priority of builder.random.shuffled([priorities, priorities - 1, 127, 128, 255]).slice(2)) {
    call(builder, ['TS$SPRI'], { priority });
  }
}

function involveAllObjects(builder: ScenarioBuilder): void {
  const countOf = (kind: ObjectArgument): number => namesOf(builder.system, kind).length;
  const [kind] = KINDS.toSorted((a: ObjectArgument, b: ObjectArgument) => countOf(b) - countOf(a));
  for (let rounds = builder.random.between(1, 3); rounds > 0; rounds--) callOnEach(builder, kind);
}

/** The same few calls on each task or object in turn, to find two that wrongly share their state. */
function callOnEach(
  builder: ScenarioBuilder,
  kind: ObjectArgument = builder.random.pick(KINDS),
  among: readonly CallName[] = builder.calls,
): void {
  const fitting = among.filter((name: CallName) => CALLS[name].args.includes(kind));
  const first = chooseCall(builder, builder.choose(fitting));
  if (first === undefined) return;
  const ops = [
    first.op,
    ...Array.from({ length: builder.random.pick([0, 0, 1, 2]) }, () => builder.random.pick(fitting)),
  ];
  const others = { ...objectsOf(first), segment: 'segment' in first ? first.segment : undefined };
  for (const name of namesOf(builder.system, kind)) {
    if (name !== builder.state.running)
      for (const op of ops) call(builder, [op as CallName], { ...others, [kind]: name });
  }
}

/** The same call on the same object, again and again. */
function repeatCall(builder: ScenarioBuilder, times: number = builder.random.between(2, 6)): void {
  if (builder.profile.calls.length === 0) return;
  const op = builder.random.weighted(builder.profile.calls);
  const objects = objectsOf(chooseCall(builder, op));
  repeat(times, () => call(builder, [op], objects));
}

/** The last few steps over again, for what goes wrong only the nth time. */
function repeatLastSteps(builder: ScenarioBuilder, times: number = builder.random.pick([2, 3, 5, 9, 17])): void {
  const pattern = builder.steps.slice(-builder.random.between(1, 4));
  repeat(times, () =>
    pattern.every((step: Step) => (step.op === 'tick' ? builder.tick(step.times) : builder.add(step))),
  );
}

function switchToOwner(builder: ScenarioBuilder): void {
  const { exchanges } = builder.state;
  const owner = exchanges.length === 0 ? null : builder.random.pick(exchanges).connected;
  if (owner !== null) switchTo(builder, owner);
}

/** Fills a buffer up to a margin or its end, and drains it to another. */
function fillAndDrain(builder: ScenarioBuilder, whole: boolean = builder.random.chance(0.3)): boolean {
  const { random, system, profile } = builder;
  if (system.exchanges.length === 0) return false;
  const { name: exchange, size, low, high } = random.pick(system.exchanges);
  const longest = profile.theme === 'buffer' ? size + 1 : 10;
  const counter = (): number => exchangeState(builder, exchange).filled + exchangeState(builder, exchange).held;
  if (becomeOwner(builder, exchange) && random.chance(0.8)) builder.add({ op: 'IT$ENAB', exchange });

  const top = whole ? size + 1 : near(random, random.pick([low, high, high + 1, size]));
  repeat(Math.min(longest, top - counter()), () => builder.add({ op: 'IT$SIGN', exchange }));
  if (exchangeState(builder, exchange).connected !== builder.state.running) return true;

  const bottom = whole ? 0 : Math.max(0, near(random, random.pick([0, low - 1, low, high])));
  const take = (): boolean => exchangeState(builder, exchange).filled > 0 && call(builder, TAKES, { exchange });
  const drained = Math.min(longest, counter() - bottom);
  if (random.chance(0.4)) repeat(drained, take);
  repeat(
    drained,
    () => (exchangeState(builder, exchange).held > 0 || take()) && builder.add({ op: 'IT$ACKN', exchange }),
  );
  return true;
}
