// A system as the bytes that Wboot reads. The records are described in the modules that create them.

import type { System } from '../../model/vocabulary/index.js';
import type { SymbolTable } from './layout.js';

export interface TaskStart {
  readonly stackTop: number;
  readonly params: readonly number[];
  readonly entry: number;
}

/** What a system leaves open. The lists run parallel to the system's. */
export interface Addresses {
  readonly tokens: ReadonlyMap<string, number>;
  readonly tasks: readonly TaskStart[];
  readonly exchanges: readonly { readonly disable: number; readonly enable: number }[];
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

/** The bytes at WB_CONFIG. */
export function wbootTable(system: System, addresses: Addresses, hardware: Hardware, symbol: SymbolTable): number[] {
  const table: number[] = [];
  const bytes = (...values: number[]): number => table.push(...values);
  const words = (...values: number[]): void => {
    for (const value of values) table.push(value & 0xff, value >> 8);
  };
  const token = (name: string): number => addresses.tokens.get(name) as number;

  bytes(system.timeChains - 1, system.priorities, hardware.sim);
  words(system.clock, hardware.period);
  for (const [index, { priority, maxPriority }] of system.tasks.entries()) {
    const { stackTop, params, entry } = addresses.tasks[index];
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
    words(addresses.exchanges[index].disable, addresses.exchanges[index].enable);
    bytes(filled);
  }
  words(symbol('WB_START'));
  return table;
}
