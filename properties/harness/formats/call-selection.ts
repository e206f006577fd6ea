// The calls that a user restricts a run to, named one by one or by manager.

import { plainSpelling, suggest } from '../../../emulator/toolchain/text/words.js';
import { CALL_NAMES, type CallName, InputError, MANAGER_CALLS } from '../../../model/vocabulary/index.js';

export interface CallSelection {
  readonly only?: readonly string[];
  readonly except?: readonly string[];
}

const MEANINGS: ReadonlyMap<string, readonly CallName[]> = new Map([
  ...Object.entries(MANAGER_CALLS),
  ...CALL_NAMES.map((call: CallName): [string, CallName[]] => [call, [call]]),
  // Ticks are part of every run, so naming them adds nothing.
  ['tick', []],
]);

/** The calls that the selection leaves, or undefined if there is no restriction. */
export function permittedCalls({ only, except }: CallSelection): CallName[] | undefined {
  if (only === undefined && except === undefined) return undefined;
  if (only?.length === 0)
    throw new InputError('no call is named', "Name a manager or a call, or 'tick' for ticks alone.");
  if (except?.some((name: string): boolean => selectCalls([name]).length === 0))
    throw new InputError('ticks cannot be left out', 'They are part of every run: name only calls and managers.');
  const leftOut = selectCalls(except ?? []);
  return (only ? selectCalls(only) : CALL_NAMES).filter((call: CallName) => !leftOut.includes(call));
}

/** The calls that a list of managers and calls stands for. Case and `$` do not matter, as in a scenario file. */
export function selectCalls(names: readonly string[]): CallName[] {
  const chosen = new Set(names.flatMap(callsNamed));
  return CALL_NAMES.filter((call: CallName) => chosen.has(call));
}

function callsNamed(name: string): readonly CallName[] {
  for (const [known, calls] of MEANINGS) if (plainSpelling(known) === plainSpelling(name.trim())) return calls;
  throw new InputError(
    `${JSON.stringify(name)} is neither a manager nor a call`,
    `${suggest(name.trim(), MEANINGS.keys(), Infinity)}The managers are ${Object.keys(MANAGER_CALLS).join(', ')}. In a shell, leave out the $.`,
  );
}
