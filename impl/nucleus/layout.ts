// The numbers of asm/layout.inc and the labels that the host needs, as the assembler gave them. So an edited nucleus
// is read by its own layout.

import { InputError } from '../../model/vocabulary/index.js';

const NAMES = [
  ...['NUCLEUS_RAM', 'SYSTEM_STACK', 'STACK_RESERVE', 'FRAME_PC', 'TABLE_END'],
  ...['TASK_STATE', 'TASK_PRIORITY', 'TASK_NEXT', 'TASK_PREV', 'TASK_TIME_NEXT', 'TASK_TIME_PREV'],
  ...['TASK_OBJECT_LO', 'TASK_OBJECT_HI', 'TASK_VALUE_LO', 'TASK_VALUE_HI'],
  ...['TASK_DEADLINE_LO', 'TASK_DEADLINE_HI', 'TASK_SP_LO', 'TASK_SP_HI'],
  ...['IS_QUEUED', 'IS_WAITING', 'IS_TIMED', 'IS_SUSPENDED'],
  ...['READY_HEADS', 'TIME_HEADS', 'VARIABLES', 'CLOCK', 'CURSOR', 'RUNNING', 'READY_COUNT', 'PENDING'],
  ...['SEMAPHORE_WAITERS', 'SEMAPHORE_COUNT', 'SEMAPHORE_SIZE'],
  ...['MAILBOX_WAITERS', 'MAILBOX_FIRST', 'MAILBOX_LAST', 'MAILBOX_SIZE'],
  ...['SEGMENT_LINK', 'SEGMENT_HEADER', 'LINK_UNQUEUED', 'LINK_END'],
  ...['EXCHANGE_ROOM', 'EXCHANGE_ALARM', 'EXCHANGE_FILLED', 'EXCHANGE_OWNER', 'EXCHANGE_WAITERS'],
  ...['EXCHANGE_ON_FALL', 'EXCHANGE_GATE', 'EXCHANGE_OPEN', 'EXCHANGE_DISABLE', 'EXCHANGE_EMPTY', 'EXCHANGE_SIZE'],
  ...['SCH_TABLE', 'SCH_IDLE_HALT', 'LK_RESULT', 'WB_RETURNED'],
] as const;

export type Layout = Readonly<Record<(typeof NAMES)[number], number>>;

/** Gives the value of a symbol, or throws an `InputError`. */
export type SymbolTable = (name: string) => number;

interface ModuleSymbols {
  readonly symbols: readonly { readonly name: string; readonly value: number }[];
}

/** Of all symbols, local ones too. Where modules share a name, the first has it. */
export function symbolTable(modules: readonly ModuleSymbols[]): SymbolTable {
  const values = new Map<string, number>();
  for (const { symbols } of modules.toReversed()) for (const { name, value } of symbols) values.set(name, value);
  return (name: string): number => {
    const value = values.get(name);
    if (value !== undefined) return value;
    throw new InputError(`the nucleus does not define ${name}`, 'Keep that name: the harness finds its way by it.');
  };
}

export function readLayout(symbol: SymbolTable): Layout {
  // Copied, because an object that is given this many keys one by one becomes a slow dictionary.
  return { ...Object.fromEntries(NAMES.map((name: string): [string, number] => [name, symbol(name)])) } as Layout;
}
