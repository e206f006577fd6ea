// The options that say what `verify` and `shrink` are to check.

import { type Command, Option } from 'commander';
import { CALL_NAMES, type CallName, InputError } from '../../../model/vocabulary/index.js';
import { selectCalls } from '../../../model/vocabulary/operations.js';
import type { SubjectSpec } from '../../../properties/checks/verify/subject.js';
import { termesCommand } from '../../command-line.js';
import { adapterOption, adapterTimeoutOption, nucleusOption } from '../../options.js';

export interface SubjectOptions {
  readonly adapter?: string;
  readonly adapterTimeout?: number;
  readonly nucleus?: string;
  readonly only?: readonly string[];
  readonly except?: readonly string[];
}

export function addSubjectOptions(command: Command): Command {
  const gather = (text: string, earlier: readonly string[] = []): string[] => [...earlier, ...text.split(',')];
  const managers = 'task, semaphore, mailbox, interrupt';
  return command
    .addOption(adapterOption().conflicts('nucleus'))
    .addOption(adapterTimeoutOption())
    .addOption(nucleusOption())
    .addOption(
      new Option('--only <names>', `make only these calls, or those of these managers (${managers})`).argParser(gather),
    )
    .addOption(new Option('--except <names>', 'leave out these calls or managers').argParser(gather));
}

export async function subjectSpec({ adapter, adapterTimeout, nucleus }: SubjectOptions): Promise<SubjectSpec> {
  if (adapter !== undefined)
    return { adapter: { command: adapter, timeoutMs: adapterTimeout && 1000 * adapterTimeout } };
  if (nucleus === undefined) return {};
  const { loadNucleusSources } = await import('../../../impl/nucleus/sources.js');
  return { nucleus: loadNucleusSources(nucleus) };
}

/** Undefined if there is no restriction. */
export function permittedCalls({ only, except }: Pick<SubjectOptions, 'only' | 'except'>): CallName[] | undefined {
  if (only === undefined && except === undefined) return undefined;
  if (only?.length === 0)
    throw new InputError('no call is named', "Name a manager or a call, or 'tick' for ticks alone.");
  if (except?.some((name: string): boolean => selectCalls([name]).length === 0))
    throw new InputError('ticks cannot be left out', 'They are part of every run: name only calls and managers.');
  const leftOut = selectCalls(except ?? []);
  return (only ? selectCalls(only) : CALL_NAMES).filter((call: CallName) => !leftOut.includes(call));
}

export function replayCommand(file: string, { adapter, adapterTimeout, nucleus }: SubjectOptions): string {
  const flags = Object.entries({ adapter, 'adapter-timeout': adapterTimeout, nucleus });
  const given = flags.flatMap(([flag, value]: [string, unknown]) =>
    value === undefined ? [] : [`--${flag}`, `${value}`],
  );
  return termesCommand(['replay', file, ...given]);
}
