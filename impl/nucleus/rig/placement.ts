// Where the rig puts a system's objects and stacks, how it starts its tasks, and the bytes that tell Wboot so.

import { RAM_START } from '../../../emulator/board/index.js';
import type { Range } from '../../../emulator/toolchain/linker/module.js';
import { InputError, type System } from '../../../model/vocabulary/index.js';
import type { SymbolTable } from '../layout.js';
import { type Firmware, LINE_ROUTINE_BYTES, LINE_ROUTINE_PAIRS } from './firmware.js';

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

export function place(system: System, { layout, symbol }: Firmware, entry: number): Placement {
  const tokens = new Map<string, number>();
  const ranges: Range[] = [];
  const { semaphores, mailboxes, segments } = system;
  const count = system.tasks.length + semaphores.length + mailboxes.length + segments.length + system.exchanges.length;
  let next = RAM_START;
  const take = (size: number): number => {
    const boundary = RAM_START + PAGE * (ranges.length + 1);
    const start = count > MOST_SPREAD ? next : boundary - (scramble(boundary + count) % size);
    ranges.push({ start, end: start + size });
    next = start + size + GAP;
    return start;
  };
  for (const { name } of semaphores) tokens.set(name, take(layout.SEMAPHORE_SIZE));
  for (const { name } of mailboxes) tokens.set(name, take(layout.MAILBOX_SIZE));
  for (const { name } of segments) tokens.set(name, take(layout.SEGMENT_HEADER));
  for (const { name } of system.exchanges) tokens.set(name, take(layout.EXCHANGE_SIZE));

  const tasks = system.tasks.map(({ name }: { name: string }, index: number): AgentStart => {
    tokens.set(name, layout.TASK_STATE + index + 1);
    const params: number[] = [];
    const paramCount = (index + system.tasks.length) % PARAMETER_CASES;
    for (let at = 1; at <= paramCount; at++) params.push((0x1357 * at + 0x0101 * index) & 0xffff);
    const stacked = 2 * Math.max(0, params.length - 2);
    const size = stacked + AGENT_STACK + layout.STACK_RESERVE;
    const stackStart = take(size);
    return { stackStart, stackTop: stackStart + size, restingSp: stackStart + size - stacked - 2, params, entry };
  });
  if (next > layout.NUCLEUS_RAM) throw tooLarge('RAM', next - layout.NUCLEUS_RAM);

  const routines = symbol('USER_LINES');
  const exchanges = system.exchanges.map((_: unknown, index: number): Placement['exchanges'][number] => {
    const disable = routines + 2 * LINE_ROUTINE_BYTES * (index % LINE_ROUTINE_PAIRS);
    return { disable, enable: disable + LINE_ROUTINE_BYTES };
  });
  return { tokens, tasks, exchanges, ranges };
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
export function schedulerTable({ table }: System, symbol: SymbolTable): number[] {
  return [...table, symbol('TABLE_END')];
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
