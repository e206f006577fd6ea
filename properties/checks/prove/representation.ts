// Which bytes of RAM mean something in an abstract state. A byte holds a number of the state, or is a link (a chain's
// head, a task's flags, a pointer), or lies on a stack. Every other byte is unknown to the proof.
//
// Nothing here is trusted. If it lists too little, a step depends on an unknown byte and fails; if it says what is not
// so, boot or a step does not leave the bytes that it names.

import type { SymbolTable } from '../../../impl/nucleus/layout.js';
import type { ExchangeState, KernelState, System, TaskState } from '../../../model/vocabulary/index.js';

export interface MemoryMap {
  readonly system: System;
  readonly symbol: SymbolTable;
  readonly tokens: ReadonlyMap<string, number>;
}

export interface NumberByte {
  readonly address: number;
  readonly value: number;
  /** Such as `EXCHANGE_LOW of x`. */
  readonly field: string;
}

export function numberBytes({ system, symbol, tokens }: MemoryMap, state: KernelState): NumberByte[] {
  const bytes: NumberByte[] = [];
  const put = (field: string, owner: string, offset: number, value: number): number =>
    bytes.push({ address: symbol(field) + offset, value: value & 0xff, field: `${field} of ${owner}` });
  const putWord = (field: string, owner: string, offset: number, value: number): void => {
    put(field, owner, offset, value);
    put(field, owner, offset + 1, value >> 8);
  };
  putWord('CLOCK', 'the scheduler', 0, state.clock);
  for (const [index, { name, wait }] of state.tasks.entries()) {
    put('TASK_MAX_PRIORITY', name, index + 1, system.tasks[index].maxPriority);
    if (wait === null) continue;
    if (wait.units !== null) {
      put('TASK_VALUE_LO', name, index + 1, wait.units);
      put('TASK_VALUE_HI', name, index + 1, wait.units >> 8);
    }
    if (wait.deadline !== null) {
      put('TASK_DEADLINE_LO', name, index + 1, wait.deadline);
      put('TASK_DEADLINE_HI', name, index + 1, wait.deadline >> 8);
    }
  }
  for (const { name, count } of state.semaphores) putWord('SEMAPHORE_COUNT', name, tokens.get(name) as number, count);
  for (const [index, exchange] of state.exchanges.entries()) {
    const token = tokens.get(exchange.name) as number;
    for (const [field, value] of ringFields(system.exchanges[index], exchange, state.tasks)) {
      put(field, exchange.name, token, value);
    }
  }
  return bytes;
}

/** As layout.inc describes them. */
function ringFields(
  { size, low, high }: System['exchanges'][number],
  { name, filled, held, flow }: ExchangeState,
  tasks: readonly TaskState[],
): [string, number][] {
  const awaited = tasks.some(({ wait }) => wait?.kind === 'position' && wait.object === name);
  const gap = size - high;
  // The greater of `gap` and 1, without a test that would double the paths.
  const open = gap | (((gap - 1) >> 8) & 1);
  return [
    ['EXCHANGE_ROOM', size - filled - held + 1],
    ['EXCHANGE_ALARM', { open, braked: 1, stopped: 0 }[flow]],
    ['EXCHANGE_FILLED', filled - (awaited ? 1 : 0)],
    ['EXCHANGE_EMPTY', size + 1],
    ['EXCHANGE_LOW', low],
    ['EXCHANGE_OPEN', open],
  ];
}

/** Whatever the nucleus leaves in these is part of the structure. */
export function linkAddresses({ system, symbol, tokens }: MemoryMap, state: KernelState): number[] {
  const addresses: number[] = [];
  const keep = (field: string, offset: number = 0, length: number = 1): void => {
    const start = symbol(field) + offset;
    for (let at = 0; at < length; at++) addresses.push(start + at);
  };
  for (const word of ['CURSOR', 'RUNNING', 'TICKS_OWED', 'PENDING']) keep(word, 0, 2);
  // The last two are those of task 0, the idle CPU.
  for (const byte of ['READY_COUNT', 'WAKE_TAIL', 'TASK_PRIORITY', 'TASK_NEXT']) keep(byte);
  keep('READY_HEADS', 0, system.priorities + 1);
  keep('TIME_HEADS', 0, system.timeChains);
  if (state.tasks.some(({ wait }) => wait?.kind === 'semaphore' && wait.deadline !== null)) keep('SERVER', 0, 2);
  for (const [index, task] of state.tasks.entries()) {
    for (const field of taskFields(task, task.name === state.running)) keep(field, index + 1);
  }
  for (const { name } of state.semaphores) keep('SEMAPHORE_WAITERS', tokens.get(name));
  for (const { name } of system.segments) keep('SEGMENT_LINK', (tokens.get(name) as number) + 1);
  for (const { name, segments } of state.mailboxes) {
    const token = tokens.get(name) as number;
    keep('MAILBOX_WAITERS', token);
    keep('MAILBOX_LAST', token, 2);
    // The low byte of a link counts only if it leads to a segment.
    keep('MAILBOX_FIRST', token + 1);
    if (segments.length > 0) keep('MAILBOX_FIRST', token);
    for (const segment of segments.slice(0, -1)) keep('SEGMENT_LINK', tokens.get(segment));
  }
  for (const { name } of state.exchanges) {
    for (const byte of ['EXCHANGE_OWNER', 'EXCHANGE_WAITERS', 'EXCHANGE_GATE']) keep(byte, tokens.get(name));
    for (const word of ['EXCHANGE_ON_FALL', 'EXCHANGE_DISABLE', 'EXCHANGE_ENABLE']) keep(word, tokens.get(name), 2);
  }
  return addresses;
}

function taskFields({ wait, suspended, result }: TaskState, runs: boolean): string[] {
  const isChained = wait === null ? !suspended : wait.kind !== 'sleep' && wait.kind !== 'position';
  const fields = ['TASK_STATE', 'TASK_PRIORITY'];
  if (!runs) fields.push('TASK_SP_LO', 'TASK_SP_HI');
  if (isChained) fields.push('TASK_NEXT', 'TASK_PREV');
  if (result !== null) fields.push('TASK_VALUE_LO', 'TASK_VALUE_HI');
  if (wait !== null && wait.kind !== 'sleep') fields.push('TASK_OBJECT_LO', 'TASK_OBJECT_HI');
  if (wait !== null && wait.deadline !== null) fields.push('TASK_TIME_NEXT', 'TASK_TIME_PREV');
  return fields;
}
