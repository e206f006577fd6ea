// Random systems. Most are small, so that tasks meet at the same objects; a run's theme makes one dimension large.

import {
  type CallName,
  type ExchangeDeclaration,
  MAX_PRIORITIES,
  MAX_TABLE_ROWS,
  MAX_TASKS,
  type MailboxDeclaration,
  type Manager,
  type ObjectArgument,
  type Rules,
  type SegmentDeclaration,
  type System,
  type TaskDeclaration,
  TIME_CHAIN_COUNTS,
  usesManager,
  withRules,
} from '../../../model/vocabulary/index.js';
import { isRestricted, LARGEST_FILLED_MAILBOX, RESTRICTED_SIZES } from './domain.js';
import { CLOCK_CYCLE, clamp, edgeWord, HALF_RANGE, wrap } from './edges.js';
import type { Profile } from './profile.js';
import type { Random } from './random.js';

const NUMEROUS_KINDS: readonly ObjectArgument[] = ['semaphore', 'segment', 'segment', 'mailbox', 'exchange'];

export function drawSystem(random: Random, profile: Profile, rules?: Rules): System {
  const system = isRestricted(rules) ? drawRestrictedSystem(random, profile) : drawAnySystem(random, profile);
  return rules === undefined ? system : withRules(suitCapacity(random, system, rules), rules);
}

function suitCapacity(random: Random, system: System, { mailboxCapacity: capacity, resend }: Rules): System {
  if (capacity === null || system.mailboxes.length === 0) return system;
  const mailboxes = system.mailboxes.map(({ name, segments }: MailboxDeclaration) => ({
    name,
    segments: segments.slice(0, capacity),
  }));
  // Where no segment can be queued twice, an overflow takes one more than the mailbox holds.
  const tooFew = resend === 'state' && system.segments.length <= capacity && capacity <= LARGEST_FILLED_MAILBOX;
  const segments =
    tooFew && random.chance(0.3) ? named('g', capacity + 1, (name: string) => ({ name })) : system.segments;
  return { ...system, mailboxes, segments };
}

function drawRestrictedSystem(random: Random, profile: Profile): System {
  const most = RESTRICTED_SIZES;
  const calls = profile.calls.map(([, call]: readonly [number, CallName]) => call);
  const countOf = (manager: Manager, usual: readonly number[]): number =>
    usesManager(calls, manager) ? random.pick(usual) : 0;
  const tasks =
    profile.theme === 'severalTasks'
      ? random.between(6, most.tasks)
      : random.pick([1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 6]);
  const classes = drawRestrictedClasses(random, tasks);
  return {
    priorities: Math.min(most.priorities, Math.max(...classes) + random.pick([1, 1, 2, 3])),
    table: [0],
    timeChains: 1,
    clock: drawClock(random),
    tasks: named('t', tasks, (name: string) => ({ name, priority: classes.pop() as number, maxPriority: 0 })),
    semaphores: named('s', countOf('semaphore', [1, 1, 1, 1, 2, 2, most.semaphores]), (name: string) => ({
      name,
      count: random.pick([0, 0, 0, 0, 1, 1, 2, 3]),
    })),
    segments: named('g', countOf('mailbox', [1, 2, 3, 3, 4, 5, most.segments]), (name: string) => ({ name })),
    mailboxes: named('m', countOf('mailbox', [1, 1, 1, 1, 2, 2, most.mailboxes]), (name: string) => ({
      name,
      segments: [],
    })),
    exchanges: [],
  };
}

/** A class for each task. Where they all differ, nothing is left free, and the steps suit every kernel. */
function drawRestrictedClasses(random: Random, tasks: number): number[] {
  const top = random.pick([0, 0, 1]);
  const classOf = random.pick<(index: number) => number>([
    (index: number): number => index,
    (index: number): number => index,
    (): number => 0,
    (index: number): number => Math.min(index, 1),
    (): number => random.between(0, 1),
    (): number => random.between(0, 2),
    (): number => random.between(0, 3),
  ]);
  const classes = Array.from({ length: tasks }, (_: unknown, index: number) => top + classOf(index));
  return random.shuffled(classes.map((priority: number) => priority % RESTRICTED_SIZES.priorities));
}

function drawAnySystem(random: Random, profile: Profile): System {
  const calls = profile.calls.map(([, call]: readonly [number, CallName]) => call);
  const numerous = profile.theme === 'objects' ? random.pick(NUMEROUS_KINDS) : undefined;
  const countOf = (kind: ObjectArgument, manager: Manager, usual: readonly number[] = [1, 1, 1, 2, 2, 3]): number =>
    usesManager(calls, manager) ? random.pick(kind === numerous ? [10, 20, 40, 70, 140, 270, 270] : usual) : 0;

  const priorities = drawPriorities(random, profile);
  const classes = drawClassesInUse(random, priorities);
  const segments = named('g', countOf('segment', 'mailbox', [1, 2, 2, 3, 3, 4, 6, 11]), (name: string) => ({ name }));
  return {
    priorities,
    table: drawTable(random, profile, priorities, classes),
    timeChains: random.chance(0.3) ? 1 : random.pick(TIME_CHAIN_COUNTS),
    clock: drawClock(random),
    tasks: named('t', drawTaskCount(random, profile), (name: string) => drawTask(random, name, classes)),
    semaphores: named('s', countOf('semaphore', 'semaphore'), (name: string) => ({
      name,
      count: drawCount(random, profile),
    })),
    segments,
    mailboxes: drawMailboxes(random, countOf('mailbox', 'mailbox'), segments),
    exchanges: named('x', countOf('exchange', 'interrupt'), (name: string) => drawExchange(random, profile, name)),
  };
}

/** By prefix. */
const NAMES: Record<string, string[]> = {};

function named<Item>(prefix: string, count: number, draw: (name: string) => Item): Item[] {
  const items: Item[] = [];
  NAMES[prefix] ??= [];
  const names = NAMES[prefix];
  while (names.length < count) names.push(interned(prefix + (names.length + 1)));
  for (let index = 0; index < count; index++) items.push(draw(names[index]));
  return items;
}

/** Names are compared at every step, and V8 compares those that have been a key by their address alone. */
function interned(name: string): string {
  return Object.keys({ [name]: true })[0];
}

function drawTaskCount(random: Random, { theme }: Profile): number {
  if (theme === 'manyTasks') return random.pick([36, 70, 135, 135, 135, MAX_TASKS, MAX_TASKS, MAX_TASKS]);
  if (theme === 'severalTasks' || theme === 'longWaits') return random.pick([7, 8, 10, 10, 12, 18, 20]);
  return random.pick([1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6]);
}

function drawPriorities(random: Random, { theme }: Profile): number {
  if (theme === 'classes')
    return random.pick([9, 17, 33, 65, 128, 129, 200, MAX_PRIORITIES, MAX_PRIORITIES, MAX_PRIORITIES]);
  if (theme === 'manyTasks') return random.pick([1, 1, 2, 3, MAX_PRIORITIES]);
  return theme === 'table' ? random.between(2, 4) : random.pick([1, 1, 1, 2, 2, 3, 3, 4, 5, 8]);
}

/** Tasks and table rows share a few classes, as with 255 to choose from they would seldom be in the same one. */
function drawClassesInUse(random: Random, priorities: number): number[] {
  const all = Array.from({ length: priorities }, (_: unknown, index: number) => index);
  if (random.chance(priorities > 8 ? 0.25 : 0.7)) return all;
  const edges = [0, 1, 7, 8, 126, 127, 128, 129, priorities - 2, priorities - 1, priorities - 1];
  const draw = (): number => (random.chance(0.5) ? clamp(random.pick(edges), 0, priorities - 1) : random.pick(all));
  return Array.from({ length: random.between(1, 4) }, draw);
}

function drawTable(random: Random, { theme }: Profile, priorities: number, classes: readonly number[]): number[] {
  // From the class just below a ready one, dispatch has to go all the way round.
  const row = (): number =>
    (random.pick(classes) + random.pick([0, 0, 0, 0, 1, random.between(0, priorities - 1)])) % priorities;
  if (theme === 'table')
    return Array.from({ length: random.pick([40, 129, 256, 257, 300, 1030, MAX_TABLE_ROWS, MAX_TABLE_ROWS]) }, row);
  if (random.chance(0.15)) return [0];
  if (random.chance(0.2)) return [...classes];
  return Array.from({ length: random.pick([1, 2, 2, 3, 3, 4, 5, 7, 9, 17]) }, row);
}

function drawClock(random: Random): number {
  const boundary = random.pick([undefined, CLOCK_CYCLE, CLOCK_CYCLE, HALF_RANGE, 256, 256 * random.between(1, 255)]);
  if (boundary !== undefined) return wrap(boundary - random.between(0, random.pick([2, 6, 30])));
  return random.chance(0.6) ? 0 : edgeWord(random);
}

function drawTask(random: Random, name: string, classes: readonly number[]): TaskDeclaration {
  const priority = random.pick(classes);
  return { name, priority, maxPriority: random.pick([0, 0, 0, priority, random.between(0, priority)]) };
}

function drawCount(random: Random, { edgeChance }: Profile): number {
  return random.chance(edgeChance) ? edgeWord(random) : random.pick([0, 0, 0, 1, 2, 3]);
}

function drawMailboxes(random: Random, count: number, segments: readonly SegmentDeclaration[]): MailboxDeclaration[] {
  const mailboxes = named('m', count, (name: string) => ({ name, segments: [] as string[] }));
  const queued = random.pick([0, 0, 0.5, 1]);
  const used = random.chance(0.5) ? [random.between(0, Math.max(0, count - 1))] : [...mailboxes.keys()];
  for (const { name } of random.shuffled(segments))
    if (random.chance(queued)) mailboxes[random.pick(used)].segments.push(name);
  return mailboxes;
}

function drawExchange(random: Random, { theme, edgeChance }: Profile, name: string): ExchangeDeclaration {
  const large = theme === 'buffer' || random.chance(edgeChance / 4);
  const size = random.pick(large ? [17, 33, 127, 128, 129, 200, 254, 255, 255, 255] : [1, 2, 3, 3, 4, 4, 5, 5, 6, 9]);
  // Only with two positions above the upper margin can the flow be braked before it stops.
  const top = size > 2 && random.chance(0.5) ? size - 2 : size;
  const margin = (): number =>
    random.chance(0.5) ? random.between(1, top) : clamp(random.pick([1, 2, 127, 128, top - 1, top]), 1, top);
  const [low, high] = [margin(), random.chance(0.2) ? top : margin()].sort((a: number, b: number) => a - b);
  const filled = random.pick([
    0,
    0,
    0,
    0,
    size,
    size,
    size - 1,
    low,
    high,
    high + 1,
    high + 1,
    random.between(0, size),
  ]);
  return { name, size, low, high, filled: Math.min(filled, size) };
}
