// The options that say what `verify` and `shrink` are to check.

import type { Command } from 'commander';
import { refuseOtherRules } from '../../../impl/nucleus/own-rules.js';
import { areTermesRules, type Rules, type System } from '../../../model/vocabulary/index.js';
import { AUTO, type RulesScope, scopeUnder } from '../../../properties/checks/rules/scope.js';
import type { SubjectSpec } from '../../../properties/checks/verify/subject.js';
import { type CallSelection, permittedCalls } from '../../../properties/harness/formats/call-selection.js';
import { applyRules } from '../../../properties/harness/formats/index.js';
import { termesCommand } from '../../command-line.js';
import { adapterOption, adapterSpec, adapterTimeoutOption, addCallOptions, nucleusOption } from '../../options.js';
import { kernelPart, namedPart, type Part } from '../../results/subject.js';
import { type RulesOptions, rulesOption, rulesParts } from '../../rules-option.js';

export interface SubjectOptions extends CallSelection, RulesOptions {
  readonly adapter?: string;
  readonly adapterTimeout?: number;
  readonly nucleus?: string;
}

export const OUR_KERNELS: string = 'our three kernels';

export function addSubjectOptions(command: Command): Command {
  command
    .addOption(adapterOption().conflicts('nucleus'))
    .addOption(adapterTimeoutOption())
    .addOption(nucleusOption())
    .addOption(rulesOption(true));
  return addCallOptions(command);
}

export async function subjectSpec({ adapter, adapterTimeout, nucleus }: SubjectOptions): Promise<SubjectSpec> {
  if (adapter !== undefined) return { adapter: adapterSpec(adapter, adapterTimeout) };
  if (nucleus === undefined) return {};
  const { loadNucleusSources } = await import('../../../impl/nucleus/sources.js');
  return { nucleus: loadNucleusSources(nucleus) };
}

/** What the options leave of the kernel's behaviour to check. */
export interface Scope extends Omit<RulesScope, 'rules'> {
  /** Absent for TERMES's. */
  readonly rules?: Rules;
  readonly system?: System;
}

/** `--rules` overrides those of the given system, which comes from `file`. With either, an adapter is asked what it lacks. */
export async function scopeOf(
  options: SubjectOptions,
  spec: SubjectSpec,
  given?: System,
  file?: string,
): Promise<Scope> {
  const calls = permittedCalls(options);
  const chosen = options.rules ?? (areTermesRules(given?.rules) ? undefined : given?.rules);
  const { rules, ...rest } =
    chosen === undefined ? { rules: given?.rules, calls } : await scopeUnder(chosen, spec.adapter, calls);
  if (spec.nucleus) refuseOtherRules({ rules });
  const system = given && rules ? applyRules(given, rules, file) : given;
  return { rules: areTermesRules(rules) ? undefined : rules, ...rest, system };
}

export function kernelParts(options: SubjectOptions, rules: Rules | undefined): Part[] {
  const kernel = kernelPart(options, areTermesRules(rules) ? OUR_KERNELS : 'our reference kernel');
  // Mending a bug may change what is inferred, and the next run must still replace the fault.
  return [kernel, ...(options.rules === AUTO ? [namedPart(AUTO, 'rules')] : rulesParts(rules))];
}

export function replayCommand(file: string, { adapter, adapterTimeout, nucleus }: SubjectOptions): string {
  const flags = Object.entries({ adapter, 'adapter-timeout': adapterTimeout, nucleus });
  const given = flags.flatMap(([flag, value]: [string, unknown]) =>
    value === undefined ? [] : [`--${flag}`, `${value}`],
  );
  return termesCommand(['replay', file, ...given]);
}
