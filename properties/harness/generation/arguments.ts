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
import type { Scene } from './scenario-builder.js';

export type Arguments = { -readonly [Name in ArgumentName]?: StepFields[Name] };
type Call = Arguments & { op: CallName };

const CHOOSERS: Record<ArgumentName, (scene: Scene, call: Call) => string | number | undefined> = {
  task: chooseTask,
  semaphore: (scene: Scene) => chooseObject(scene, scene.state.semaphores),
  mailbox: (scene: Scene) => chooseObject(scene, scene.state.mailboxes),
  exchange: chooseExchange,
  segment: chooseSegment,
  priority: choosePriority,
  units: chooseUnits,
  count: (scene: Scene, call: Call) => (scene.dice.chance(0.4) ? 0 : chooseUnits(scene, call)),
  ticks: chooseDistance,
  until: (scene: Scene) => wrap(scene.state.clock + chooseDistance(scene)),
};

/** A call with the given arguments and chosen ones for the rest; undefined if the system has no object for it. */
export function chooseCall(scene: Scene, op: CallName | undefined, given: Arguments = {}): Step | undefined {
  if (op === undefined) return undefined;
  const call: Call = { op };
  for (const name of CALLS[op].args) {
    (call as Record<string, unknown>)[name] = given[name] ?? CHOOSERS[name](scene, call);
    if (call[name] === undefined) return undefined;
  }
  return call as Step;
}

/** The objects that a step names, to make more calls on them. */
export function objectsOf(step: StepFields | undefined): Arguments {
  return { semaphore: step?.semaphore, mailbox: step?.mailbox, exchange: step?.exchange };
}

function preferring<Item>({ dice }: Scene, items: readonly Item[], odds: number, test: (item: Item) => boolean): Item {
  const preferred = items.length > 1 && dice.chance(odds) ? items.filter(test) : items;
  return dice.pickEnds(preferred.length > 0 ? preferred : items);
}

const KINDS_OF_TASK: readonly ((task: TaskState, running: boolean) => boolean)[] = [
  (_task: TaskState, running: boolean): boolean => running,
  (task: TaskState): boolean => task.wait !== null,
  (task: TaskState): boolean => task.wait !== null || task.suspended,
  (task: TaskState, running: boolean): boolean => task.wait === null && !task.suspended && !running,
  (task: TaskState): boolean => task.result !== null,
];

function chooseTask(scene: Scene, { op }: Call): string {
  const { dice, state } = scene;
  if (op === 'TS$RESM') return preferring(scene, state.tasks, 0.85, (task: TaskState) => task.suspended).name;
  const isOfKind = dice.pick(KINDS_OF_TASK);
  const test = (task: TaskState): boolean => isOfKind(task, task.name === state.running);
  return preferring(scene, state.tasks, 0.8, test).name;
}

function chooseObject(scene: Scene, objects: readonly (SemaphoreState | MailboxState)[]): string | undefined {
  if (objects.length === 0) return undefined;
  const busy = (object: SemaphoreState | MailboxState): boolean =>
    object.waiters.length > 0 || ('segments' in object && object.segments.length > 0);
  return preferring(scene, objects, 0.6, busy).name;
}

function chooseExchange(scene: Scene, { op }: Call): string | undefined {
  const { exchanges, running } = scene.state;
  if (exchanges.length === 0) return undefined;
  const anyOwner = op === 'IT$SIGN' || CONNECTS.includes(op);
  const test = ({ connected }: ExchangeState): boolean => (anyOwner ? connected !== null : connected === running);
  return preferring(scene, exchanges, anyOwner ? 0.5 : 0.9, test).name;
}

export function looseSegments({ state, system }: Scene): string[] {
  const queued = new Set(state.mailboxes.flatMap((mailbox: MailboxState) => mailbox.segments));
  return system.segments.map(({ name }: { name: string }) => name).filter((name: string) => !queued.has(name));
}

function chooseSegment(scene: Scene): string | undefined {
  const { dice, system } = scene;
  if (system.segments.length === 0) return undefined;
  const loose = dice.chance(0.75) ? looseSegments(scene) : [];
  return loose.length > 0 ? dice.pickEnds(loose) : dice.pickEnds(system.segments).name;
}

function choosePriority({ dice, state, system, profile }: Scene, { task }: Call): number {
  if (dice.chance(profile.edginess / 3)) return edgeWord(dice) & BYTE_MAX;
  const priority = dice.pick([
    dice.between(0, system.priorities - 1),
    dice.between(0, system.priorities - 1),
    dice.pick(state.tasks).priority,
    dice.pick(system.table),
    near(dice, findNamed(state.tasks, task).priority),
    near(dice, findNamed(system.tasks, task).maxPriority),
    system.priorities - dice.between(0, 1),
  ]);
  return clamp(priority, 0, BYTE_MAX);
}

function chooseUnits(scene: Scene, { op, semaphore }: Call): number {
  const { dice, state, profile } = scene;
  const { count, waiters } = findNamed(state.semaphores, semaphore);
  if (dice.chance(profile.edginess)) {
    if (dice.chance(0.6)) return edgeWord(dice);
    return wrap(near(dice, dice.pick([WORD_MAX - count, count + 256, count - 256, count + HALF_RANGE, -count & 255])));
  }
  if (dice.chance(0.5)) return dice.pick([1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 5, 0]);
  if (op !== 'SF$SEND' || waiters.length === 0) return clamp(near(dice, count + dice.between(0, 2)), 1, WORD_MAX);
  let wanted = 0;
  for (const name of waiters.slice(0, dice.between(1, waiters.length))) {
    wanted += findNamed(state.tasks, name).wait?.units ?? 0;
  }
  return clamp(near(dice, wanted - count), 1, WORD_MAX);
}

/** How far off a time limit is. */
export function chooseDistance({ dice, state, system, profile }: Scene): number {
  if (dice.chance(profile.edginess)) {
    const toAnEdge = wrap(edgeWord(dice) - state.clock);
    return dice.pick([edgeWord(dice), edgeWord(dice), toAnEdge, wrap(near(dice, -state.clock)), dice.between(1, 300)]);
  }
  if (state.timers.length > 0 && dice.chance(0.4)) {
    // A tie with another wait, or a neighbour on its time chain.
    const deadline = findNamed(state.tasks, dice.pickEnds(state.timers)).wait?.deadline ?? 0;
    return wrap(deadline - state.clock + dice.pick([0, 0, 0, 0, -1, 1, -system.timeChains, system.timeChains]));
  }
  return dice.chance(0.05) ? 0 : dice.between(1, dice.pick([2, 3, 5, 10, 20]));
}
