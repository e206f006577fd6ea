// The options that say what `verify` and `shrink` are to check.

import type { Command } from 'commander';
import { refuseOtherRules } from '../../../impl/nucleus/own-rules.js';
import { areTermesRules, type CallName, type Rules, type System } from '../../../model/vocabulary/index.js';
import { withSlicingOf } from '../../../properties/checks/verify/slicing.js';
import type { SubjectSpec } from '../../../properties/checks/verify/subject.js';
import { type CallSelection, permittedCalls } from '../../../properties/harness/formats/call-selection.js';
import { applyRules } from '../../../properties/harness/formats/index.js';
import { callsInCommon, selectRules } from '../../../properties/harness/formats/rules-selection.js';
import { termesCommand } from '../../command-line.js';
import { adapterOption, adapterTimeoutOption, nucleusOption } from '../../options.js';
import { kernelPart, type Part } from '../../results/subject.js';
import { type RulesOptions, rulesOption, rulesParts } from '../../rules-option.js';

export interface SubjectOptions extends CallSelection, RulesOptions {
  readonly adapter?: string;
  readonly adapterTimeout?: number;
  readonly nucleus?: string;
}

export const OUR_KERNELS: string = 'our three kernels';

export function addSubjectOptions(command: Command): Command {
  const gather = (text: string, earlier: readonly string[] = []): string[] => [...earlier, ...text.split(',')];
  const managers = 'task, semaphore, mailbox, interrupt';
  return command
    .addOption(adapterOption().conflicts('nucleus'))
    .addOption(adapterTimeoutOption())
    .addOption(nucleusOption())
    .addOption(rulesOption())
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

/** What the options leave of the kernel's behaviour to check. */
export interface Scope {
  /** Absent for TERMES's. */
  readonly rules?: Rules;
  readonly calls?: readonly CallName[];
  readonly system?: System;
}

/** `--rules` overrides those of the given system, which comes from `file`. */
export async function scopeOf(
  options: SubjectOptions,
  spec: SubjectSpec,
  given?: System,
  file?: string,
): Promise<Scope> {
  const selected = options.rules === undefined ? undefined : selectRules(options.rules);
  const calls = callsInCommon(permittedCalls(options), selected);
  const rules = selected ? await withSlicingOf(spec.adapter, selected) : given?.rules;
  if (spec.nucleus) refuseOtherRules({ rules });
  const system = given && rules ? applyRules(given, rules, file) : given;
  return { rules: areTermesRules(rules) ? undefined : rules, calls, system };
}

export function kernelParts(options: SubjectOptions, rules: Rules | undefined): Part[] {
  return [kernelPart(options, areTermesRules(rules) ? OUR_KERNELS : 'our reference kernel'), ...rulesParts(rules)];
}

export function replayCommand(file: string, { adapter, adapterTimeout, nucleus }: SubjectOptions): string {
  const flags = Object.entries({ adapter, 'adapter-timeout': adapterTimeout, nucleus });
  const given = flags.flatMap(([flag, value]: [string, unknown]) =>
    value === undefined ? [] : [`--${flag}`, `${value}`],
  );
  return termesCommand(['replay', file, ...given]);
}
