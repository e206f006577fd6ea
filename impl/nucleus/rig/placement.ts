// Where the rig puts a system's objects and stacks, and how it starts its tasks.

import { RAM_START } from '../../../emulator/board/index.js';
import type { Range } from '../../../emulator/toolchain/linker/module.js';
import { InputError, type System } from '../../../model/vocabulary/index.js';
import type { Addresses, TaskStart } from '../tables.js';
import { type Firmware, LINE_ROUTINE_BYTES, LINE_ROUTINE_PAIRS } from './firmware.js';

export interface AgentStart extends TaskStart {
  readonly stackStart: number;
  /** SP between two calls. */
  readonly restingSp: number;
}

export interface Placement extends Addresses {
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
  const exchanges = system.exchanges.map((_: unknown, index: number): Addresses['exchanges'][number] => {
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
