// The table of calls: what each takes, gives and can answer. It holds signatures only, as each kernel keeps its own
// logic. Other code looks a call up here and never guesses from its name.

import type { Status } from './observation.js';
import type { WaitKind } from './state.js';

export type Manager = 'task' | 'semaphore' | 'mailbox' | 'interrupt';
export type ObjectArgument = 'task' | 'semaphore' | 'segment' | 'mailbox' | 'exchange';
export type NumberArgument = 'priority' | 'units' | 'count' | 'until' | 'ticks';
export type ArgumentName = ObjectArgument | NumberArgument;

/** How long a call may wait: without limit, until a clock value, for a number of ticks, or not at all. */
export type WaitForm = 'indefinite' | 'absolute' | 'relative' | 'none';

/** What a call returns to its task. A task and a segment are returned as tokens. */
export type ResultKind = 'status' | 'task' | 'priority' | 'segment';

export interface CallSignature<Argument extends ArgumentName = ArgumentName> {
  readonly manager: Manager;
  /** In calling order. */
  readonly args: readonly Argument[];
  readonly result: ResultKind;
  /** Every status that the call can give, `ok` first. */
  readonly statuses: readonly Status[];
  /** Calls with the same kind of wait differ only in their form. Both are absent from all other calls. */
  readonly waitKind?: WaitKind;
  readonly waitForm?: WaitForm;
}

function row<Argument extends ArgumentName = never>(
  manager: Manager,
  args: readonly Argument[],
  result: ResultKind,
  otherStatuses: readonly Status[],
  wait?: readonly [WaitKind, WaitForm],
): CallSignature<Argument> {
  return { manager, args, result, statuses: ['ok', ...otherStatuses], waitKind: wait?.[0], waitForm: wait?.[1] };
}

// biome-ignore format: A table reads best with one row to a line.
const TABLE = {
  TS$TOKEN: row('task', [], 'task', []),
  TS$GPRI: row('task', ['task'], 'priority', []),
  TS$SPRI: row('task', ['task', 'priority'], 'status', ['range']),
  TS$WAIT: row('task', ['until'], 'status', [], ['sleep', 'absolute']),
  TS$DLAY: row('task', ['ticks'], 'status', [], ['sleep', 'relative']),
  TS$SUSP: row('task', ['task'], 'status', ['state']),
  TS$RESM: row('task', ['task'], 'status', ['state']),
  SF$RCIW: row('semaphore', ['semaphore', 'units'], 'status', ['reset', 'range'], ['semaphore', 'indefinite']),
  SF$RCAW: row('semaphore', ['semaphore', 'units', 'until'], 'status', ['timeout', 'reset', 'range'], ['semaphore', 'absolute']),
  SF$RCRW: row('semaphore', ['semaphore', 'units', 'ticks'], 'status', ['timeout', 'reset', 'range'], ['semaphore', 'relative']),
  SF$RCNW: row('semaphore', ['semaphore', 'units'], 'status', ['unavailable', 'range'], ['semaphore', 'none']),
  SF$SEND: row('semaphore', ['semaphore', 'units'], 'status', ['range', 'overflow']),
  SF$INIT: row('semaphore', ['semaphore', 'count'], 'status', []),
  MB$SEND: row('mailbox', ['mailbox', 'segment'], 'status', ['state']),
  MB$RCIW: row('mailbox', ['mailbox'], 'segment', [], ['mailbox', 'indefinite']),
  MB$RCAW: row('mailbox', ['mailbox', 'until'], 'segment', ['timeout'], ['mailbox', 'absolute']),
  MB$RCRW: row('mailbox', ['mailbox', 'ticks'], 'segment', ['timeout'], ['mailbox', 'relative']),
  MB$RCNW: row('mailbox', ['mailbox'], 'segment', ['unavailable'], ['mailbox', 'none']),
  IT$CNIW: row('interrupt', ['exchange'], 'status', ['state'], ['connection', 'indefinite']),
  IT$CNAW: row('interrupt', ['exchange', 'until'], 'status', ['timeout', 'state'], ['connection', 'absolute']),
  IT$CNRW: row('interrupt', ['exchange', 'ticks'], 'status', ['timeout', 'state'], ['connection', 'relative']),
  IT$CNNW: row('interrupt', ['exchange'], 'status', ['unavailable', 'state'], ['connection', 'none']),
  IT$DCON: row('interrupt', ['exchange'], 'status', ['state', 'denied']),
  IT$DISA: row('interrupt', ['exchange'], 'status', ['denied']),
  IT$ENAB: row('interrupt', ['exchange'], 'status', ['denied']),
  IT$TSIW: row('interrupt', ['exchange'], 'status', ['denied'], ['position', 'indefinite']),
  IT$TSNW: row('interrupt', ['exchange'], 'status', ['unavailable', 'denied'], ['position', 'none']),
  IT$ACKN: row('interrupt', ['exchange'], 'status', ['state', 'denied']),
  IT$SIGN: row('interrupt', ['exchange'], 'status', ['overflow']),
};

export type CallName = keyof typeof TABLE;
export type ArgumentOf<Name extends CallName> = (typeof TABLE)[Name]['args'][number];

export const CALLS: Readonly<Record<CallName, CallSignature>> = TABLE;
export const CALL_NAMES: readonly CallName[] = Object.keys(CALLS) as CallName[];

function callsWith<Key extends keyof CallSignature>(key: Key, value: CallSignature[Key]): CallName[] {
  return CALL_NAMES.filter((name: CallName) => CALLS[name][key] === value);
}

export const MANAGER_CALLS: Readonly<Record<Manager, readonly CallName[]>> = {
  task: callsWith('manager', 'task'),
  semaphore: callsWith('manager', 'semaphore'),
  mailbox: callsWith('manager', 'mailbox'),
  interrupt: callsWith('manager', 'interrupt'),
};

export const SLEEPS: readonly CallName[] = callsWith('waitKind', 'sleep');
export const UNIT_RECEIVES: readonly CallName[] = callsWith('waitKind', 'semaphore');
export const SEGMENT_RECEIVES: readonly CallName[] = callsWith('waitKind', 'mailbox');
export const CONNECTS: readonly CallName[] = callsWith('waitKind', 'connection');
export const TAKES: readonly CallName[] = callsWith('waitKind', 'position');

/** The call of that form among the given ones, if there is one. */
export function callInForm(calls: readonly CallName[], form: WaitForm | undefined): CallName | undefined {
  return calls.find((name: CallName) => CALLS[name].waitForm === form);
}

export function usesManager(calls: readonly CallName[], manager: Manager): boolean {
  return calls.some((name: CallName) => CALLS[name].manager === manager);
}

/** A count of 0 for each status that each call can give. */
export function zeroStatusCounts(
  statusesOf: (name: CallName) => readonly Status[] = (name: CallName) => CALLS[name].statuses,
): Record<CallName, Partial<Record<Status, number>>> {
  const zeros = (name: CallName): object => Object.fromEntries(statusesOf(name).map((status: Status) => [status, 0]));
  return Object.fromEntries(CALL_NAMES.map((name: CallName) => [name, zeros(name)])) as Record<CallName, object>;
}
