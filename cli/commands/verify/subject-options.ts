// The options that say what `verify` and `shrink` are to check.

import type { Command } from 'commander';
import type { SubjectSpec } from '../../../properties/checks/verify/subject.js';
import type { CallSelection } from '../../../properties/harness/formats/call-selection.js';
import { termesCommand } from '../../command-line.js';
import { adapterOption, adapterTimeoutOption, nucleusOption } from '../../options.js';

export interface SubjectOptions extends CallSelection {
  readonly adapter?: string;
  readonly adapterTimeout?: number;
  readonly nucleus?: string;
}

export function addSubjectOptions(command: Command): Command {
  const gather = (text: string, earlier: readonly string[] = []): string[] => [...earlier, ...text.split(',')];
  const managers = 'task, semaphore, mailbox, interrupt';
  return command
    .addOption(adapterOption().conflicts('nucleus'))
    .addOption(adapterTimeoutOption())
    .addOption(nucleusOption())
    .option('--only <names>', `make only these calls, or those of these managers (${managers})`, gather)
    .option('--except <names>', 'leave out these calls or managers', gather);
}

export async function subjectSpec({ adapter, adapterTimeout, nucleus }: SubjectOptions): Promise<SubjectSpec> {
  if (adapter !== undefined)
    return { adapter: { command: adapter, timeoutMs: adapterTimeout && 1000 * adapterTimeout } };
  if (nucleus === undefined) return {};
  const { loadNucleusSources } = await import('../../../impl/nucleus/sources.js');
  return { nucleus: loadNucleusSources(nucleus) };
}

export function replayCommand(file: string, { adapter, adapterTimeout, nucleus }: SubjectOptions): string {
  const flags = Object.entries({ adapter, 'adapter-timeout': adapterTimeout, nucleus });
  const given = flags.flatMap(([flag, value]: [string, unknown]) =>
    value === undefined ? [] : [`--${flag}`, `${value}`],
  );
  return termesCommand(['replay', file, ...given]);
}
