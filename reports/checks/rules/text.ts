import {
  describeRule,
  PRESETS,
  type PresetName,
  RULE_NAMES,
  type RuleName,
  type Rules,
} from '../../../model/vocabulary/index.js';
import type { Inference } from '../../../properties/checks/rules/result.js';
import { counted } from '../../text/numbers.js';
import { formatTable, listed } from '../../text/plain.js';

export function formatInference(inference: Inference): string {
  const { rules, presets, probes } = inference;
  const rows = RULE_NAMES.map((name: RuleName) => [`${name}: ${rules[name]}`, describeChoice(inference, name)]);
  const titles = presets.map((name: PresetName) => PRESETS[name].title);
  const notes = [
    ...describeLacks(inference),
    titles.length > 0 ? `What was decided fits ${listed(titles)}.` : 'No kernel that termes knows by name fits.',
    "A bug can look like a choice, so compare these rules with the kernel's manual.",
  ];
  const gaveUp = 'The kernel failed on so many probes that the rest were not made, and these rules are mostly guesses.';
  return [
    `The rules, as inferred from ${counted(probes, 'probe')}:`,
    formatTable(rows),
    inference.complete ? notes.join('\n') : gaveUp,
  ].join('\n\n');
}

function describeChoice({ rules, undecided }: Inference, name: RuleName): string {
  const others = undecided.filter((change: Partial<Rules>) => name in change).map((change) => String(change[name]));
  if (others.length === 0) return describeRule(rules, name);
  return `Undecided: no probe could tell this from ${name === 'mailboxCapacity' ? 'a number' : listed(others, 'or')}.`;
}

export function describeLacks({ lacks = [], interrupts }: Partial<Pick<Inference, 'lacks' | 'interrupts'>>): string[] {
  const all = [...lacks, ...(interrupts === false ? ['sends from interrupts'] : [])];
  return all.length > 0 ? [`Left out, as the kernel lacks them: ${listed(all)}.`] : [];
}

/** For a fault that other rules would not call one. */
export function formatExplanation(rules: Rules, changes: readonly Partial<Rules>[]): string {
  const lines = changes.map((change: Partial<Rules>): string[] => {
    const names = Object.keys(change) as RuleName[];
    return [
      names.map((name: RuleName) => `${name}: ${change[name]}`).join(', '),
      names.map((name: RuleName) => describeRule({ ...rules, ...change }, name)).join(' '),
    ];
  });
  return [
    `This may be a choice and not a bug. What the kernel did is allowed under ${changes.length > 1 ? 'each of these' : 'this rule'}:`,
    formatTable(lines),
    'If it is meant, --rules auto finds all its choices and checks it under them.',
  ].join('\n');
}
