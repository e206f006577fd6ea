// Where the rig puts a system's objects and stacks, how it starts its tasks, and the bytes that tell Wboot so.

import { RAM_START } from '../../../emulator/board/index.js';
import type { Range } from '../../../emulator/toolchain/linker/module.js';
import { type Environment, InputError, type ObjectArgument, type System } from '../../../model/vocabulary/index.js';
import type { Layout, SymbolTable } from '../layout.js';
import type { Eprom } from './eprom.js';
import { LINE_ROUTINE_BYTES, LINE_ROUTINE_PAIRS } from './firmware.js';

export interface AgentStart {
  readonly entry: number;
  readonly params: readonly number[];
  readonly stackTop: number;
  readonly stackStart: number;
  /** SP between two calls. */
  readonly restingSp: number;
}

/** What a system leaves open. The lists run parallel to the system's. */
export interface Placement {
  readonly tokens: ReadonlyMap<string, number>;
  readonly exchanges: readonly { readonly disable: number; readonly enable: number }[];
  readonly tasks: readonly AgentStart[];
  /** The RAM outside the nucleus's own that it may write. Payloads lie in the gaps. */
  readonly ranges: readonly Range[];
}

/** Tasks get from 0 to 4 parameters, so that each case of the calling convention is met. */
const PARAMETER_CASES = 5;
/** The word that the agent pushes before a call. */
const AGENT_STACK = 2;
const GAP = 2;
const PAGE = 0x100;
/** Up to this many objects and stacks, each is put across a page boundary, where a forgotten high byte shows. */
const MOST_SPREAD = 100;

/** An object or a stack. */
interface Block {
  readonly name: string;
  readonly kind: ObjectArgument;
  readonly size: number;
  start: number;
}

export function place(system: System, { layout, routines }: Eprom, entry: number, environment: Environment): Placement {
  const objects: Block[] = [];
  const add = (list: readonly { name: string }[], kind: ObjectArgument, size: number): void => {
    for (const { name } of list) objects.push({ name, kind, size, start: 0 });
  };
  add(system.semaphores, 'semaphore', layout.SEMAPHORE_SIZE);
  add(system.mailboxes, 'mailbox', layout.MAILBOX_SIZE);
  add(system.segments, 'segment', layout.SEGMENT_HEADER);
  add(system.exchanges, 'exchange', layout.EXCHANGE_SIZE);
  const params = system.tasks.map((_: unknown, index: number) => parametersOf(index, system.tasks.length, environment));
  const stacked = (index: number): number => 2 * Math.max(0, params[index].length - 2);
  const stacks = system.tasks.map(
    ({ name }: { name: string }, index: number): Block => ({
      name,
      kind: 'task',
      size: stacked(index) + AGENT_STACK + layout.STACK_RESERVE,
      start: 0,
    }),
  );
  const blocks = [...objects, ...stacks];
  locate(blocks, layout.NUCLEUS_RAM, environment);

  const tokens = new Map<string, number>();
  for (const { name, start } of objects) tokens.set(name, start);
  const tasks = stacks.map(({ name, start, size }: Block, index: number): AgentStart => {
    tokens.set(name, layout.TASK_STATE + index + 1);
    const stackTop = start + size;
    return { stackStart: start, stackTop, restingSp: stackTop - stacked(index) - 2, params: params[index], entry };
  });
  const exchanges = system.exchanges.map((_: unknown, index: number): Placement['exchanges'][number] => {
    const disable = routines + 2 * LINE_ROUTINE_BYTES * (index % LINE_ROUTINE_PAIRS);
    return { disable, enable: disable + LINE_ROUTINE_BYTES };
  });
  return { tokens, tasks, exchanges, ranges: blocks.map(({ start, size }: Block) => ({ start, end: start + size })) };
}

function parametersOf(task: number, tasks: number, { parameters }: Environment): number[] {
  const given = task === tasks - 1 ? parameters : undefined;
  const count = given ?? (task + tasks) % PARAMETER_CASES;
  const params: number[] = [];
  for (let at = 1; at <= count; at++) params.push((0x1357 * at + 0x0101 * task) & 0xffff);
  // A word of these values might be taken for the end of the list.
  if (given !== undefined && given > 2) params.splice(1, 2, 0, 0xffff);
  return params;
}

/** Gives each block its start. Those of one kind rise in their order, from whichever end RAM is filled. */
function locate(blocks: readonly Block[], limit: number, { ramEnd, ramFirst, pageOffset }: Environment): void {
  const down = ramEnd === 'top';
  const inward = down ? blocks.toReversed() : blocks;
  const rank = ({ kind }: Block): number => Number(kind !== ramFirst);
  const order = ramFirst === undefined ? inward : inward.toSorted((a: Block, b: Block) => rank(a) - rank(b));
  const spread = ramEnd === undefined && pageOffset === undefined && blocks.length <= MOST_SPREAD;
  let spare = blocks.reduce((left: number, { size }: Block) => left - size - GAP, limit - RAM_START + GAP);
  if (spare < 0) throw tooLarge('RAM', -spare);
  let next = down ? limit : RAM_START;
  for (const [index, block] of order.entries()) {
    const nearest = down ? next - block.size : next;
    const boundary = RAM_START + PAGE * (index + 1);
    let skipped = spread ? boundary - (scramble(boundary + blocks.length) % block.size) - nearest : 0;
    if (pageOffset !== undefined) skipped = (down ? nearest - pageOffset : pageOffset - nearest) & 0xff;
    if (skipped < 0 || skipped > spare) skipped = 0;
    spare -= skipped;
    block.start = down ? nearest - skipped : nearest + skipped;
    next = down ? block.start - GAP : block.start + block.size + GAP;
  }
}

export function tooLarge(memory: 'RAM' | 'EPROM', excess: number): InputError {
  return new InputError(`the system needs ${excess} bytes more ${memory} than the board has`, 'Declare fewer objects.');
}

/** Sixteen bits that look random, and are the same for the same seed. */
export function scramble(seed: number): number {
  const mixed = Math.imul(seed ^ (seed >>> 11), 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 16;
}

export interface Hardware {
  /** The operand of SIM that unmasks the interrupts in use. */
  readonly sim: number;
  /** The 8253's count for one tick. */
  readonly period: number;
}

/** The bytes at SCH_TABLE. */
export function schedulerTable({ table }: System, layout: Layout): number[] {
  return [...table, layout.TABLE_END];
}

/** The bytes at WB_CONFIG. The records are described in the modules that create them. */
export function wbootTable(system: System, placement: Placement, hardware: Hardware, symbol: SymbolTable): number[] {
  const table: number[] = [];
  const bytes = (...values: number[]): number => table.push(...values);
  const words = (...values: number[]): void => {
    for (const value of values) table.push(value & 0xff, value >> 8);
  };
  const token = (name: string): number => placement.tokens.get(name) as number;

  bytes(system.timeChains - 1, system.priorities, hardware.sim);
  words(system.clock, hardware.period);
  for (const [index, { priority, maxPriority }] of system.tasks.entries()) {
    const { stackTop, params, entry } = placement.tasks[index];
    words(symbol('WB_TASK'));
    bytes(index + 1, priority, maxPriority);
    words(stackTop);
    bytes(params.length);
    words(...params, entry);
  }
  for (const { name, count } of system.semaphores) words(symbol('SF_CREATE'), token(name), count);
  for (const { name } of system.segments) words(symbol('MB_SEGMENT'), token(name));
  for (const { name, segments } of system.mailboxes) {
    words(symbol('MB_CREATE'), token(name));
    for (const segment of segments) words(symbol('MB_PLACE'), token(name), token(segment));
  }
  for (const [index, { name, size, low, high, filled }] of system.exchanges.entries()) {
    words(symbol('IT_CREATE'), token(name));
    bytes(size, low, high);
    words(placement.exchanges[index].disable, placement.exchanges[index].enable);
    bytes(filled);
  }
  words(symbol('WB_START'));
  return table;
}
