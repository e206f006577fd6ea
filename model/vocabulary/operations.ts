// The calls by manager and by family, and the subsets that users and runs restrict themselves to.

import { closest } from 'fastest-levenshtein';
import { CALL_NAMES, type CallName, InputError, type Operation, type Step } from './index.js';

export type Manager = 'task' | 'semaphore' | 'mailbox' | 'interrupt';

const callsOf = (prefix: string): CallName[] => CALL_NAMES.filter((name: CallName) => name.startsWith(prefix));

export const MANAGER_CALLS: Readonly<Record<Manager, readonly CallName[]>> = {
  task: callsOf('TS'),
  semaphore: callsOf('SF'),
  mailbox: callsOf('MB'),
  interrupt: callsOf('IT'),
};

export const SLEEPS: readonly CallName[] = callsOf('TS').filter((name: CallName) => /WAIT|DLAY/.test(name));
export const UNIT_RECEIVES: readonly CallName[] = callsOf('SF$RC');
export const SEGMENT_RECEIVES: readonly CallName[] = callsOf('MB$RC');
export const CONNECTS: readonly CallName[] = callsOf('IT$CN');
export const TAKES: readonly CallName[] = callsOf('IT$TS');

/** Calls that differ only in how long they wait. */
export const FAMILIES: readonly (readonly CallName[])[] = [SLEEPS, UNIT_RECEIVES, SEGMENT_RECEIVES, CONNECTS, TAKES];

export function usesManager(operations: readonly Operation[], manager: Manager): boolean {
  return MANAGER_CALLS[manager].some((call: CallName) => operations.includes(call));
}

/** The first step that makes a call outside the given ones. With none given, all are permitted. */
export function firstBarred(steps: readonly Step[], calls: readonly CallName[] | undefined): Step | undefined {
  return calls && steps.find(({ op }: Step) => op !== 'tick' && !calls.includes(op));
}

/** The calls that a list of managers and calls stands for. Case and `$` do not matter, as in a scenario file. */
export function selectCalls(names: readonly string[]): CallName[] {
  const chosen = new Set(names.flatMap(callsNamed));
  return CALL_NAMES.filter((call: CallName) => chosen.has(call));
}

function callsNamed(name: string): readonly CallName[] {
  const meanings: [string, readonly CallName[]][] = [
    ...Object.entries(MANAGER_CALLS),
    ...CALL_NAMES.map((call: CallName): [string, CallName[]] => [call, [call]]),
    // Ticks are part of every run, so naming them adds nothing.
    ['tick', []],
  ];
  const spellings = meanings.map(([known]: [string, unknown]) => plain(known));
  const index = spellings.indexOf(plain(name));
  if (index >= 0) return meanings[index][1];
  const [suggestion] = meanings[spellings.indexOf(closest(plain(name), spellings))];
  throw new InputError(
    `${JSON.stringify(name)} is neither a manager nor a call`,
    `Did you mean ${suggestion}? The managers are ${Object.keys(MANAGER_CALLS).join(', ')}. In a shell, leave out the $.`,
  );
}

function plain(name: string): string {
  return name.trim().replaceAll('$', '').toLowerCase();
}

/** Undefined if there is no restriction. */
export function permittedCalls({
  only,
  except,
}: Partial<Record<'only' | 'except', readonly string[]>>): CallName[] | undefined {
  if (only === undefined && except === undefined) return undefined;
  if (only?.length === 0)
    throw new InputError('no call is named', "Name a manager or a call, or 'tick' for ticks alone.");
  if (except?.some((name: string): boolean => selectCalls([name]).length === 0))
    throw new InputError('ticks cannot be left out', 'They are part of every run: name only calls and managers.');
  const leftOut = selectCalls(except ?? []);
  return (only ? selectCalls(only) : CALL_NAMES).filter((call: CallName) => !leftOut.includes(call));
}
