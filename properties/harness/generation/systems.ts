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
  type SegmentDeclaration,
  type System,
  type TaskDeclaration,
  TIME_CHAIN_COUNTS,
  usesManager,
} from '../../../model/vocabulary/index.js';
import { CLOCK_CYCLE, clamp, edgeWord, HALF_RANGE, wrap } from './edges.js';
import type { Profile } from './profile.js';
import type { Dice } from './random.js';

const PLENTIFUL_KINDS: readonly ObjectArgument[] = ['semaphore', 'segment', 'segment', 'mailbox', 'exchange'];

export function drawSystem(dice: Dice, profile: Profile): System {
  const calls = profile.calls.map(([, call]: readonly [number, CallName]) => call);
  const plentiful = profile.theme === 'objects' ? dice.pick(PLENTIFUL_KINDS) : undefined;
  const countOf = (kind: ObjectArgument, manager: Manager, usual: readonly number[] = [1, 1, 1, 2, 2, 3]): number =>
    usesManager(calls, manager) ? dice.pick(kind === plentiful ? [10, 20, 40, 70, 140, 270, 270] : usual) : 0;

  const priorities = drawPriorities(dice, profile);
  const classes = drawClassesInUse(dice, priorities);
  const segments = named('g', countOf('segment', 'mailbox', [1, 2, 2, 3, 3, 4, 6, 11]), (name: string) => ({ name }));
  return {
    priorities,
    table: drawTable(dice, profile, priorities, classes),
    timeChains: dice.chance(0.3) ? 1 : dice.pick(TIME_CHAIN_COUNTS),
    clock: drawClock(dice),
    tasks: named('t', drawTaskCount(dice, profile), (name: string) => drawTask(dice, name, classes)),
    semaphores: named('s', countOf('semaphore', 'semaphore'), (name: string) => ({
      name,
      count: drawCount(dice, profile),
    })),
    segments,
    mailboxes: drawMailboxes(dice, countOf('mailbox', 'mailbox'), segments),
    exchanges: named('x', countOf('exchange', 'interrupt'), (name: string) => drawExchange(dice, profile, name)),
  };
}

function named<Item>(prefix: string, count: number, draw: (name: string) => Item): Item[] {
  const items: Item[] = [];
  for (let number = 1; number <= count; number++) items.push(draw(interned(prefix + number)));
  return items;
}

/** Names are compared at every step, and V8 compares those that have been a key by their address alone. */
function interned(name: string): string {
  return Object.keys({ [name]: true })[0];
}

function drawTaskCount(dice: Dice, { theme }: Profile): number {
  if (theme === 'crowd') return dice.pick([36, 70, 135, 135, 135, MAX_TASKS, MAX_TASKS, MAX_TASKS]);
  if (theme === 'group' || theme === 'ages') return dice.pick([7, 8, 10, 10, 12, 18, 20]);
  return dice.pick([1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6]);
}

function drawPriorities(dice: Dice, { theme }: Profile): number {
  if (theme === 'classes')
    return dice.pick([9, 17, 33, 65, 128, 129, 200, MAX_PRIORITIES, MAX_PRIORITIES, MAX_PRIORITIES]);
  if (theme === 'crowd') return dice.pick([1, 1, 2, 3, MAX_PRIORITIES]);
  return theme === 'table' ? dice.between(2, 4) : dice.pick([1, 1, 1, 2, 2, 3, 3, 4, 5, 8]);
}

/** Tasks and table rows share a few classes, or nothing would ever meet among 255. */
function drawClassesInUse(dice: Dice, priorities: number): number[] {
  const all = Array.from({ length: priorities }, (_: unknown, index: number) => index);
  if (dice.chance(priorities > 8 ? 0.25 : 0.7)) return all;
  const edges = [0, 1, 7, 8, 126, 127, 128, 129, priorities - 2, priorities - 1, priorities - 1];
  const draw = (): number => (dice.chance(0.5) ? clamp(dice.pick(edges), 0, priorities - 1) : dice.pick(all));
  return Array.from({ length: dice.between(1, 4) }, draw);
}

function drawTable(dice: Dice, { theme }: Profile, priorities: number, classes: readonly number[]): number[] {
  // From the class just below a ready one, dispatch has to go all the way round.
  const row = (): number =>
    (dice.pick(classes) + dice.pick([0, 0, 0, 0, 1, dice.between(0, priorities - 1)])) % priorities;
  if (theme === 'table')
    return Array.from({ length: dice.pick([40, 129, 256, 257, 300, 1030, MAX_TABLE_ROWS, MAX_TABLE_ROWS]) }, row);
  if (dice.chance(0.15)) return [0];
  if (dice.chance(0.2)) return [...classes];
  return Array.from({ length: dice.pick([1, 2, 2, 3, 3, 4, 5, 7, 9, 17]) }, row);
}

function drawClock(dice: Dice): number {
  const boundary = dice.pick([undefined, CLOCK_CYCLE, CLOCK_CYCLE, HALF_RANGE, 256, 256 * dice.between(1, 255)]);
  if (boundary !== undefined) return wrap(boundary - dice.between(0, dice.pick([2, 6, 30])));
  return dice.chance(0.6) ? 0 : edgeWord(dice);
}

function drawTask(dice: Dice, name: string, classes: readonly number[]): TaskDeclaration {
  const priority = dice.pick(classes);
  return { name, priority, maxPriority: dice.pick([0, 0, 0, priority, dice.between(0, priority)]) };
}

function drawCount(dice: Dice, { edginess }: Profile): number {
  return dice.chance(edginess) ? edgeWord(dice) : dice.pick([0, 0, 0, 1, 2, 3]);
}

function drawMailboxes(dice: Dice, count: number, segments: readonly SegmentDeclaration[]): MailboxDeclaration[] {
  const mailboxes = named('m', count, (name: string) => ({ name, segments: [] as string[] }));
  const queued = dice.pick([0, 0, 0.5, 1]);
  const used = dice.chance(0.5) ? [dice.between(0, Math.max(0, count - 1))] : [...mailboxes.keys()];
  for (const { name } of dice.shuffled(segments))
    if (dice.chance(queued)) mailboxes[dice.pick(used)].segments.push(name);
  return mailboxes;
}

function drawExchange(dice: Dice, { theme, edginess }: Profile, name: string): ExchangeDeclaration {
  const large = theme === 'buffer' || dice.chance(edginess / 4);
  const size = dice.pick(large ? [17, 33, 127, 128, 129, 200, 254, 255, 255, 255] : [1, 2, 3, 3, 4, 4, 5, 5, 6, 9]);
  // Only with two positions above the upper margin can the flow be braked before it stops.
  const top = size > 2 && dice.chance(0.5) ? size - 2 : size;
  const margin = (): number =>
    dice.chance(0.5) ? dice.between(1, top) : clamp(dice.pick([1, 2, 127, 128, top - 1, top]), 1, top);
  const [low, high] = [margin(), dice.chance(0.2) ? top : margin()].sort((a: number, b: number) => a - b);
  const filled = dice.pick([0, 0, 0, 0, size, size, size - 1, low, high, high + 1, high + 1, dice.between(0, size)]);
  return { name, size, low, high, filled: Math.min(filled, size) };
}
