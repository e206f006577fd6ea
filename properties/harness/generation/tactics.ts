// The body of a run: single steps chosen from the state, mixed with tactics that chance alone would rarely string together.

import { CALLS, type CallName, type ObjectArgument, type Step, TAKES } from '../../../model/vocabulary/index.js';
import { KINDS, namesOf } from '../../../model/vocabulary/names.js';
import { chooseCall, objectsOf } from './arguments.js';
import { awaitSignal, contest, letAgesPass, pileUp } from './contention.js';
import { near } from './edges.js';
import { probeSomething } from './probes.js';
import type { Theme } from './profile.js';
import type { Weighted } from './random.js';
import type { Scene } from './scenario-builder.js';
import { becomeOwner, call, exchangeState, reachNextDeadline, repeat, switchTo, wakeSomeTask } from './steering.js';

type Tactic = (scene: Scene) => void;

const TACTICS: Weighted<Tactic> = [
  [100, playStep],
  [3, pileUp],
  [6, contest],
  [5, awaitSignal],
  [3, burst],
  [2, sweep],
  [1, cycle],
  [4, pump],
  [3, visitOwner],
  [1, probeSomething],
];

/** What a large run is there for, played at some point of its body. */
const SET_PIECES: Partial<Record<Theme, Tactic>> = {
  group: involveAllTasks,
  crowd: involveAllTasks,
  ages: letAgesPass,
  classes: tryClasses,
  table: (scene: Scene) => scene.tick(scene.system.table.length - scene.dice.between(0, 8)),
  buffer: (scene: Scene) => repeat(scene.dice.between(1, 2), () => pump(scene, true)),
  objects: involveAllObjects,
  marathon: (scene: Scene) => cycle(scene, 300),
};

export function playBody(scene: Scene, permitted: readonly CallName[] = scene.calls): void {
  const { dice, profile, system } = scene;
  // Or the first few of many tasks would make all the calls.
  if (system.tasks.length > 6 && dice.chance(0.5)) scene.tick(system.tasks.length - dice.between(1, 4));
  playSteps(scene, dice.between(0, dice.pick([0, 4, profile.length])));
  const before = scene.steps.length;
  // A large run is too dear to be wasted for want of a call.
  const { calls } = scene;
  scene.calls = permitted;
  SET_PIECES[profile.theme]?.(scene);
  scene.calls = calls;
  playSteps(scene, profile.length + scene.steps.length - before);
}

function playSteps(scene: Scene, length: number): void {
  // The attempts are bounded, as the calls of a run may allow next to nothing.
  for (let attempts = 4 * length; attempts > 0 && scene.steps.length < length; attempts--) {
    if (scene.state.running !== null) scene.dice.weighted(TACTICS)(scene);
    else if (scene.canWake()) playStep(scene);
    else return;
  }
}

/** Tries one step, or two where it stops short of a deadline. */
export function playStep(scene: Scene): void {
  const { dice, profile, state } = scene;
  if (state.running === null && dice.chance(0.75) && wakeSomeTask(scene)) return;
  if (dice.chance(profile.tickWeight)) {
    if (dice.chance(0.25) && reachNextDeadline(scene)) return;
    scene.tick(dice.chance(0.8) ? 1 : dice.between(2, dice.pick([3, 3, 6, 20])));
  } else if (profile.calls.length === 0) {
    scene.tick();
  } else {
    const step = chooseCall(scene, dice.weighted(profile.calls));
    // A call with no task running must do nothing, which also needs checking now and then.
    if (step !== undefined && state.running === null && dice.chance(0.3)) scene.force(step);
    else scene.play(step, profile.refusals);
  }
}

function involveAllTasks(scene: Scene): void {
  const { dice, system } = scene;
  const { length } = system.tasks;
  if (dice.chance(0.35)) sweep(scene, 'task', ['TS$SUSP', 'TS$SUSP', 'TS$SPRI', 'TS$GPRI']);
  if (dice.chance(0.5)) contest(scene, 2);
  if (dice.chance(0.9)) contest(scene, length);
  else burst(scene, length);
}

function tryClasses(scene: Scene): void {
  const { priorities } = scene.system;
  for (const priority of scene.dice.shuffled([priorities, priorities - 1, 127, 128, 255]).slice(2)) {
    call(scene, ['TS$SPRI'], { priority });
  }
}

function involveAllObjects(scene: Scene): void {
  const plenty = (kind: ObjectArgument): number => namesOf(scene.system, kind).length;
  const [kind] = KINDS.toSorted((a: ObjectArgument, b: ObjectArgument) => plenty(b) - plenty(a));
  for (let sweeps = scene.dice.between(1, 3); sweeps > 0; sweeps--) sweep(scene, kind);
}

/** The same few calls on each task or object in turn, for two that share what should be their own. */
function sweep(
  scene: Scene,
  kind: ObjectArgument = scene.dice.pick(KINDS),
  among: readonly CallName[] = scene.calls,
): void {
  const fitting = among.filter((name: CallName) => CALLS[name].args.includes(kind));
  const first = chooseCall(scene, scene.choose(fitting));
  if (first === undefined) return;
  const ops = [first.op, ...Array.from({ length: scene.dice.pick([0, 0, 1, 2]) }, () => scene.dice.pick(fitting))];
  const others = { ...objectsOf(first), segment: 'segment' in first ? first.segment : undefined };
  for (const name of namesOf(scene.system, kind)) {
    if (name !== scene.state.running) for (const op of ops) call(scene, [op as CallName], { ...others, [kind]: name });
  }
}

/** The same call on the same object, again and again. */
function burst(scene: Scene, times: number = scene.dice.between(2, 6)): void {
  if (scene.profile.calls.length === 0) return;
  const op = scene.dice.weighted(scene.profile.calls);
  const objects = objectsOf(chooseCall(scene, op));
  repeat(times, () => call(scene, [op], objects));
}

/** The last few steps over again, for what goes wrong only the nth time. */
function cycle(scene: Scene, times: number = scene.dice.pick([2, 3, 5, 9, 17])): void {
  const pattern = scene.steps.slice(-scene.dice.between(1, 4));
  repeat(times, () => pattern.every((step: Step) => (step.op === 'tick' ? scene.tick(step.times) : scene.play(step))));
}

function visitOwner(scene: Scene): void {
  const { exchanges } = scene.state;
  const owner = exchanges.length === 0 ? null : scene.dice.pick(exchanges).connected;
  if (owner !== null) switchTo(scene, owner);
}

/** Fills a buffer up to a margin or its end, and drains it to another. */
function pump(scene: Scene, whole: boolean = scene.dice.chance(0.3)): boolean {
  const { dice, system, profile } = scene;
  if (system.exchanges.length === 0) return false;
  const { name: exchange, size, low, high } = dice.pick(system.exchanges);
  const longest = profile.theme === 'buffer' ? size + 1 : 10;
  const counter = (): number => exchangeState(scene, exchange).filled + exchangeState(scene, exchange).held;
  if (becomeOwner(scene, exchange) && dice.chance(0.8)) scene.play({ op: 'IT$ENAB', exchange });

  const top = whole ? size + 1 : near(dice, dice.pick([low, high, high + 1, size]));
  repeat(Math.min(longest, top - counter()), () => scene.play({ op: 'IT$SIGN', exchange }));
  if (exchangeState(scene, exchange).connected !== scene.state.running) return true;

  const bottom = whole ? 0 : Math.max(0, near(dice, dice.pick([0, low - 1, low, high])));
  const take = (): boolean => exchangeState(scene, exchange).filled > 0 && call(scene, TAKES, { exchange });
  const drained = Math.min(longest, counter() - bottom);
  if (dice.chance(0.4)) repeat(drained, take);
  repeat(drained, () => (exchangeState(scene, exchange).held > 0 || take()) && scene.play({ op: 'IT$ACKN', exchange }));
  return true;
}
