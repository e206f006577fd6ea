// `--rules`, for every command that takes it.

import { Option } from 'commander';
import { areTermesRules, PRESET_NAMES, presetWith, type Rules } from '../model/vocabulary/index.js';
import { shortHash } from './results/fingerprints.js';
import { namedPart, type Part } from './results/subject.js';

export interface RulesOptions {
  /** As `selectRules` takes it. */
  readonly rules?: string;
}

export function rulesOption(canInfer: boolean = false): Option {
  const names = PRESET_NAMES.join(', ');
  const named = `the rules of ${names}, or a file; NAME:sliced or :unsliced fixes slicing`;
  if (canInfer) return new Option('--rules <auto|name|file>', `auto finds the adapter's rules by probes; or ${named}`);
  return new Option('--rules <name|file>', named);
}

/** Rules are part of a check's subject by what they say, whether a name, a file or a scenario gave them. */
export function rulesParts(rules: Rules | undefined): Part[] {
  if (rules === undefined || areTermesRules(rules)) return [];
  const preset = presetWith(rules);
  const name = preset ? `${preset}${rules.timeSlicing ? '' : ':unsliced'}` : `#${shortHash(JSON.stringify(rules))}`;
  return [namedPart(name, 'rules')];
}
